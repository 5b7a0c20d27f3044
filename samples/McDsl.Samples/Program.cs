using McDsl.Samples;

(string Name, string Title, Action Run)[] tour =
[
    ("workloads", "Four reference models, on the vector path", ReferenceWorkloads.Run),
    ("blade", "A turbine blade's temperature, and what drives it", TurbineBlade.Run),
    ("beam", "A beam's one-in-a-billion failure", Beam.Run),
    ("option", "An Asian option, with a control variate and Sobol points", AsianOption.Run),
    ("stack", "A tolerance stack of correlated parts", ToleranceStack.Run),
    ("posterior", "A posterior", Posterior.Run),
    ("methods", "The borehole model under each sampling method", MethodComparison.Run),
    ("textbook", "Textbook cases", Textbook.Run),
];

if (args is ["pictures", .. { Length: <= 1 } rest])
{
    Pictures.Run(rest is [var folder] ? folder : "pictures");
    return 0;
}

if (args.FirstOrDefault(name => !tour.Any(sample => sample.Name == name)) is { } unknown)
{
    Console.Error.WriteLine($"There is no sample named {unknown}. Name none to run the tour, or any of these:");
    foreach ((string name, string title, _) in tour)
    {
        Console.Error.WriteLine($"  {name,-20}{title}");
    }

    Console.Error.WriteLine($"  {"pictures [folder]",-20}Writes plots and an HTML report");
    return 2;
}

foreach ((_, string title, Action run) in tour.Where(sample => args.Length == 0 || args.Contains(sample.Name)))
{
    Show.Title(title);
    run();
}

return 0;
