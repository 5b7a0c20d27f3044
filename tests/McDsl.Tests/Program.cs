using McDsl.Tests;

// Tests run this assembly as a program: to be killed in mid-run, or to print the fingerprints on another processor.
if (args is [string model, string checkpoint])
{
    Console.WriteLine(KillTests.Run(model, checkpoint));
    return;
}

foreach (string line in Fingerprints.All(threads: 2))
{
    Console.WriteLine(line);
}
