// Hot loops keep small buffers on the stack and fill them before use.
[module: System.Runtime.CompilerServices.SkipLocalsInit]
