using McDsl.Tests;

// Prints the fingerprints, for ReproducibilityTests to compare across processors.
foreach (string line in Fingerprints.All(threads: 2))
{
    Console.WriteLine(line);
}
