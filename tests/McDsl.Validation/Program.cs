using System.Globalization;
using McDsl.Validation;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
IStudy[] studies =
[
    .. typeof(IStudy).Assembly.GetTypes()
        .Where(type => type.IsClass && type.IsAssignableTo(typeof(IStudy)))
        .Select(type => (IStudy)Activator.CreateInstance(type))
        .OrderBy(study => study.Name, StringComparer.Ordinal),
];

if (studies.FirstOrDefault(study => study.Name == args.FirstOrDefault()) is { } chosen)
{
    return chosen.Run(args[1..]) ? 0 : 1;
}

Console.Error.WriteLine("Name a study:");
foreach (IStudy study in studies)
{
    Console.Error.WriteLine($"  {study.Name,-16}{study.Description}");
}

return 2;
