using Spectre.Console;

namespace McDsl.Samples;

/// <summary>A line of a table of estimates.</summary>
internal readonly record struct Row(string Name, Estimate Estimate, double? Exact = null);

/// <summary>Prints the tour: in colour on a terminal, and as plain text when it is piped.</summary>
internal static class Show
{
    private static readonly IAnsiConsole Screen = Open();

    public static void Title(string text) => Screen.MarkupLineInterpolated($"\n[bold underline]{text}[/]\n");

    /// <summary>A sentence, or a result in its own layout.</summary>
    public static void Text(object text) => Console.WriteLine($"{text}{Environment.NewLine}");

    public static void Estimates(params Row[] rows)
    {
        (string Header, bool IsWanted, Func<Row, string> Cell)[] columns =
        [
            ("", true, row => row.Name),
            ("Estimate, 95 %", true, row => Round(row.Estimate)),
            ("Exact", rows.Any(row => row.Exact is not null), row => $"{row.Exact:G7}"),
            ("Evaluations", true, row => $"{row.Estimate.Samples:N0}"),
            ("Variance reduction", rows.Any(row => row.Estimate.VarianceReduction > 1), row => Times(row.Estimate)),
            ("Warnings", rows.Any(row => row.Estimate.Warnings != 0), row => $"{row.Estimate.Warnings}"),
        ];
        var table = new Table().Border(TableBorder.Rounded);
        foreach ((string header, _, _) in columns.Where(column => column.IsWanted))
        {
            table.AddColumn(new TableColumn(header) { Alignment = header == "" ? Justify.Left : Justify.Right });
        }

        foreach (Row row in rows)
        {
            table.AddRow(
                [.. columns.Where(column => column.IsWanted).Select(column => Markup.Escape(column.Cell(row)))]);
        }

        Screen.Write(table);
    }

    /// <summary>Runs an estimator, under a live progress bar if there is a terminal to draw it on.</summary>
    public static Estimate Live(
        string name, Func<RunOptions, CancellationToken, Estimate> estimator, RunOptions options)
    {
        Estimate Run(IProgress<RunProgress>? bar) => estimator(options with { Progress = bar }, default);
        return Console.IsOutputRedirected
            ? Run(null)
            : Screen.Progress().AutoClear(true).Start(bars => Run(new Bar(name, bars.AddTask(name, maxValue: 1))));
    }

    private static IAnsiConsole Open()
    {
        bool isPiped = Console.IsOutputRedirected;
        IAnsiConsole screen = AnsiConsole.Create(new() { Ansi = isPiped ? AnsiSupport.No : AnsiSupport.Detect });
        screen.Profile.Width = isPiped ? 120 : screen.Profile.Width;
        return screen;
    }

    private static string Round(Estimate estimate)
    {
        double reach = Math.Max(estimate.Upper - estimate.Value, estimate.Value - estimate.Lower);
        static int Decade(double x) => (int)Math.Floor(Math.Log10(Math.Abs(x)));
        (int first, int last) = (Decade(estimate.Value), Decade(reach) - 1);
        string plain = $"F{Math.Clamp(-last, 0, 15)}";
        string scientific = $"0.{new string('0', Math.Clamp(first - last, 0, 15))}e0";
        return first < -4
            ? $"{estimate.Value.ToString(scientific, null)} ± {reach:0.0e0}"
            : $"{estimate.Value.ToString(plain, null)} ± {reach.ToString(plain, null)}";
    }

    private static string Times(Estimate estimate) => estimate.VarianceReduction switch
    {
        0 or 1 => "",
        < 100 and var little => $"{little:F1}",
        < 1e6 and var much => $"{much:N0}",
        var huge => $"{huge:0.0e0}",
    };

    private sealed class Bar(string name, ProgressTask task) : IProgress<RunProgress>
    {
        public void Report(RunProgress value) =>
            (task.Value, task.Description) = (value.Fraction, Markup.Escape($"{name}: {Round(value.Estimate)}"));
    }
}
