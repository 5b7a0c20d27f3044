using McDsl.Tests;

// Tests and scripts run this assembly as a program: to be killed in mid-run, or to print what it computes on another
// processor or platform, or with little memory.
if (args is ["platform", .. string[] request])
{
    PlatformReport.Print(request);
    return;
}

if (args is ["short-of-memory"])
{
    WideSampleTests.PrintOutcomes();
    return;
}

if (args is [string model, string checkpoint])
{
    Console.WriteLine(KillTests.Run(model, checkpoint));
    return;
}

foreach (string line in Fingerprints.All(threads: 2))
{
    Console.WriteLine(line);
}
