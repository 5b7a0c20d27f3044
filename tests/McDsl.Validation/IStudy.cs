namespace McDsl.Validation;

/// <summary>A check that takes too long for a unit test. The program finds every class that implements this.</summary>
internal interface IStudy
{
    string Name { get; }

    string Description { get; }

    /// <summary>Prints the study's results, and returns whether they meet its criteria.</summary>
    bool Run(string[] arguments);
}
