using System.Globalization;
using System.Runtime.InteropServices;
using McDsl.Numerics;
using McDsl.Runtime;
using Microsoft.Win32.SafeHandles;

namespace McDsl.Validation;

/// <summary>Writes the random bits of a run to standard output, for a test battery such as dieharder to read.</summary>
internal sealed class StreamStudy : IStudy
{
    private const int BlockLength = 1024;

    public string Name => "stream";

    public string Description => "[SEED [INPUT...]]  Endless raw random bits, the inputs' streams interleaved";

    public bool Run(string[] arguments)
    {
        long seed = 0;
        if (arguments.Length > 0 && !long.TryParse(arguments[0], CultureInfo.InvariantCulture, out seed))
        {
            Console.Error.WriteLine($"The seed must be a whole number, but is '{arguments[0]}'.");
            return false;
        }

        if (!Console.IsOutputRedirected || OperatingSystem.IsWindows())
        {
            Console.Error.WriteLine("This study writes binary data without end: pipe it into a test battery, on Unix.");
            return false;
        }

        string[] names = arguments.Length > 1 ? arguments[1..] : ["X"];

        // The console's own stream hides a closed pipe, and so would never stop.
        using var output = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
        try
        {
            WriteBlocks([.. names.Select(name => StreamKey.Of(seed, name))], output);
        }
        catch (IOException)
        {
            // The reader has had enough.
        }

        return true;
    }

    private static void WriteBlocks(StreamKey[] keys, Stream output)
    {
        ulong[] column = new ulong[BlockLength], rows = new ulong[BlockLength * keys.Length];
        RandomStream stream = default;
        for (long block = 0; ; block++)
        {
            for (int input = 0; input < keys.Length; input++)
            {
                stream.Seed(keys[input], block);
                stream.NextBits(column);
                for (int i = 0; i < BlockLength; i++)
                {
                    rows[(i * keys.Length) + input] = column[i];
                }
            }

            output.Write(MemoryMarshal.AsBytes(rows.AsSpan()));
        }
    }
}
