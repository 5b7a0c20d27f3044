using McDsl.Runtime;

namespace McDsl.Generator.Tests;

/// <summary>Writes that reach what threads share by a roundabout way. The kernel must guard against each.</summary>
public class IndirectWriteTests
{
    private const string Types = """
        global using System.Collections.Immutable;

        public class Cell
        {
            public double Value;
            public void operator +=(double value) => Value = value;
            public static Cell operator *(Cell cell, double value) { cell.Value = value; return cell; }
        }

        public readonly struct Grid(double[] cells) { public void Set(double value) => cells[0] = value; }
        public class Filler { public virtual void Fill(double[] values) { } }
        public class Ones : Filler { public override void Fill(double[] values) => values[0] = 1; }
        public class Counted { private static int _count; public Counted(int step) => _count += step; }
        public class Numbered() : Counted(1);
        public class Pooled { private static readonly Cell Pool = new(); public Cell Cell = Pool; }
        public class Wrapper(Cell cell) { public void Set(double value) => cell.Value = value; }
        public class Ticket { private int _next; public int Next => _next++; }

        public class Holder
        {
            [Uniform(0, 1)] public double U;
            public double[] Scratch = [0];
            public Cell Cell = new();
            public List<Cell> Cells = [new()];
            public ImmutableArray<Cell> Fixed = [new()];
            public Grid Grid = new([0]);
            public Ticket Ticket = new();
        }
        """;

    private static readonly string[] SharedWrites =
    [
        "foreach (Cell cell in Fixed) cell.Value = U;",
        "Fixed.First().Value = U;",
        "Grid.Set(U);",
        "Grid copy = Grid; copy.Set(U);",
        "Cell += U;",
        "_ = Cell * U;",
        "List<Cell> own = []; Cells.ForEach(cell => own.Add(cell)); own[^1].Value = U;",
        "new List<Cell>(Cells)[0].Value = U;",
        "Span<Cell> own = [Cell]; foreach (ref Cell cell in own) cell.Value = U;",
        "var (a, b) = (Cell, new Cell()); (a, b) = (b, a); b.Value = U;",
        "void Set(Cell? cell) { cell ??= Cell; cell.Value = U; } Set(null);",
        "new Wrapper(Cell).Set(U);",
        "new Pooled().Cell.Value = U;",
        "_ = new Numbered();",
        "_ = Ticket is { Next: > 0 };",
    ];

    private static readonly string[] ScratchWrites =
    [
        "double[][] rows = [Scratch]; rows[0][0] = U;",
        "Filler filler = new Ones(); filler.Fill(Scratch);",
        "ImmutableArray.Create(U).CopyTo(Scratch);",
        "Array.ConstrainedCopy(new[] { U }, 0, Scratch, 0, 1);",
        "Distribution.Normal(U, 1).Sample(Scratch, 0);",
    ];

    private static readonly List<string> Writes = [.. SharedWrites, .. ScratchWrites];

    private static readonly Lazy<Build> Models = new(() => new(
    [
        Types,
        .. Writes.Select((write, i) => $$"""
            [MonteCarlo]
            public partial class Model{{i}} : Holder
            {
                [Mean] public double Value() => Write() + Scratch[0];
                private double Write() { {{write}} return U; }
            }
            """),
    ]));

    [Fact]
    public void AnObjectThatIsWrittenIsWatchedOrHasOneThread() => Assert.All(SharedWrites, write =>
    {
        using KernelProbe probe = Probe(write);
        Assert.NotEqual(KernelTraits.None, probe.Kernel.Traits & (KernelTraits.Opaque | KernelTraits.SharesState));
    });

    [Fact]
    public void AnArrayThatIsWrittenIsCopiedAndVectorCodeDoesNotReadTheOriginal() => Assert.All(ScratchWrites, write =>
    {
        using KernelProbe probe = Probe(write);
        Assert.Equal(["Scratch"], probe.Kernel.ScratchArrays);
        Assert.False(probe.Kernel.Traits.HasFlag(KernelTraits.Translated));
    });

    private static KernelProbe Probe(string write)
    {
        object model = Models.Value.Create($"Model{Writes.IndexOf(write)}");
        return new(model, KernelProbe.KernelsOf(model.GetType()).First());
    }
}
