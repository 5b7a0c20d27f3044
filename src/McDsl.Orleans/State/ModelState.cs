using System.Reflection;
using McDsl.Model;

namespace McDsl.Clustering;

/// <summary>
/// A model's parameters, on their way to a silo. Each field either travels with all that it leads to, or stays behind
/// with all of it. Then the silo uses its own instance's, if that is the same. Static fields stay too.
/// </summary>
/// <param name="Shape">See <see cref="TypeCatalog.ShapeOf"/>.</param>
/// <param name="Changes">The names of the members that the outputs write to.</param>
/// <param name="Staying">The static fields, and then the model's.</param>
/// <param name="Laws">A hash of each distribution that those lead to.</param>
/// <param name="Bytes">The rest of the fields.</param>
/// <param name="Unlike">The members whose hash in a <see cref="Execution.RunIdentity"/> may rightly differ.</param>
/// <param name="Orders">Those that stay behind, and that the outputs may depend on.</param>
[GenerateSerializer, Immutable]
internal sealed record ModelState(
    string Shape,
    string[] Changes,
    StayingField[] Staying,
    string[] Laws,
    byte[] Bytes,
    string[] Unlike,
    HashOrder[] Orders)
{
    public const string Advice = "If each process should use its own, mark the field [NonSerialized], or the property"
        + " [field: NonSerialized].";

    // Orleans drops the connection on a message of 100 MB.
    private const int MostMegabytes = 90;

    /// <param name="model">The client's instance.</param>
    /// <param name="estimator">The generated method.</param>
    /// <param name="changes">The names of the members that the outputs write to.</param>
    public static ModelState Of(object model, MethodInfo estimator, string[] changes)
    {
        Type type = model.GetType();
        CodeScan code = CodeScan.From(estimator, type);
        var prints = new Fingerprinter(model, changes, code);
        List<StayingField> staying = [];
        void Stay(FieldInfo field, object? value, string? obstacle) =>
            staying.Add(new(CodeScan.NameOf(field), obstacle, prints.Hash(Spell(field), value, field.IsStatic)));

        foreach ((FieldInfo field, object? value) in ReadStatics(code, changes))
        {
            Stay(field, value, null);
        }

        // What stays behind changes how the others are written, so each time a field is found to, start again.
        while (true)
        {
            using var writer = new StateWriter(TypeCatalog.Of(type), prints.Objects);
            List<string> unlike = [.. code.OptedOut.Select(Spell)];
            if (WriteAll(writer, model, staying, unlike) is var (field, obstacle))
            {
                Stay(field, field.GetValue(model), obstacle);
                continue;
            }

            string[] laws = [.. prints.HashLaws().Select(law => law.Hash)];
            (byte[] bytes, HashOrder[] orders) = (Fitting(writer, type), prints.HashOrders());
            return new(TypeCatalog.ShapeOf(type), changes, [.. staying], laws, bytes, [.. unlike], orders);
        }
    }

    public static IEnumerable<(FieldInfo Field, object? Value)> ReadStatics(CodeScan code, string[] changes)
    {
        foreach (FieldInfo field in code.Statics.Where(field => !changes.Contains(ObjectGraph.NameOf(field))))
        {
            object? value;
            try
            {
                value = field.GetValue(null);
            }
            catch (Exception fault) when (fault is TypeInitializationException or TargetInvocationException)
            {
                // A client need not have the solver that the class starts.
                continue;
            }

            yield return (field, value);
        }
    }

    /// <summary>Makes a silo's own instance the same as the client's.</summary>
    /// <exception cref="ClusterException">It cannot be, for a reason that follows the silo's name.</exception>
    public void Apply(object model, MethodInfo estimator)
    {
        Type type = model.GetType();
        if (Shape != TypeCatalog.ShapeOf(type))
        {
            throw OtherCode(type, "its fields differ");
        }

        CodeScan code = CodeScan.From(estimator, type);
        var prints = new Fingerprinter(model, Changes, code);
        FieldInfo[] fields = [.. code.Statics, .. type.StateFields()];
        foreach (StayingField theirs in Staying)
        {
            FieldInfo field = Array.Find(fields, field => CodeScan.NameOf(field) == theirs.Name)
                ?? throw OtherCode(type, $"it does not read {theirs.Name}");
            if (prints.Hash(Spell(field), field.GetValue(model), field.IsStatic) != theirs.Hash)
            {
                throw Unequal(Spell(field), theirs.Obstacle is { } obstacle ? $"holds {obstacle}" : "is static");
            }
        }

        HashOrder[] orders = prints.HashOrders();
        if (Orders.Except(orders).Concat(orders.Except(Orders)).FirstOrDefault() is { } other)
        {
            throw HashOrder.Refusal(other.Collection);
        }

        ReadAll(model, prints);
        foreach (((string member, string hash), string theirs) in prints.HashLaws().Zip(Laws))
        {
            if (hash != theirs)
            {
                throw Unequal(member, "is static or holds a delegate");
            }
        }
    }

    private static string Spell(FieldInfo field) => $"{field.DeclaringType!.Name}.{ObjectGraph.NameOf(field)}";

    private static bool Stays(IEnumerable<StayingField> staying, FieldInfo field) =>
        staying.Any(other => other.Name == CodeScan.NameOf(field));

    private static ClusterException OtherCode(Type model, string how) =>
        new($"has another version of the code of {model}: {how}.");

    private static ClusterException Unequal(string member, string why) => new(
        $"has another value of {member}, which cannot travel since it {why}. Give the silo the same value, as with a"
        + $" factory in Serve, or keep it as plain data in the model. {Advice}");

    private static byte[] Fitting(StateWriter writer, Type model) => writer.Length <= MostMegabytes * 1_000_000
        ? writer.ToArray()
        : throw new ClusterException(
            $"The fields of {model} come to {writer.Length / 1_000_000} MB, and at most {MostMegabytes} MB can travel."
            + " Let each silo load the large ones in its factory, and mark them [NonSerialized].");

    /// <summary>Returns the first field that cannot travel, and why.</summary>
    private static (FieldInfo, string)? WriteAll(
        StateWriter writer, object model, List<StayingField> staying, List<string> unlike)
    {
        foreach (FieldInfo field in model.GetType().StateFields())
        {
            try
            {
                if (Stays(staying, field) || !writer.Write(model, field))
                {
                    unlike.Add(ObjectGraph.NameOf(field));
                }
            }
            catch (NotSupportedException obstacle)
            {
                return (field, obstacle.Message);
            }
        }

        return null;
    }

    private void ReadAll(object model, Fingerprinter prints)
    {
        using var reader = new StateReader(Bytes, TypeCatalog.Of(model.GetType()), prints.Objects);
        foreach (FieldInfo field in model.GetType().StateFields().Where(field => !Stays(Staying, field)))
        {
            try
            {
                reader.Read(model, field);
            }
            catch (InvalidDataException fault)
            {
                throw new ClusterException($"cannot take {Spell(field)}: it {fault.Message}.");
            }

            if (reader.OutOfOrder.Find(prints.MayEnumerate) is { } collection)
            {
                throw HashOrder.Refusal(HashOrder.Describe(collection, Spell(field)));
            }
        }
    }
}

/// <summary>A field that does not travel.</summary>
/// <param name="Name">With that of its class.</param>
/// <param name="Obstacle">What in it cannot travel; null if it is static.</param>
/// <param name="Hash">From a <see cref="Fingerprinter"/>.</param>
[GenerateSerializer, Immutable]
internal sealed record StayingField(string Name, string? Obstacle, string Hash);
