using System.Collections;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace McDsl.Clustering;

/// <summary>
/// An exception on its way to the client, which makes it again if it has the class: among .NET's core ones, or in the
/// model's assembly or a library that that refers to. Orleans would load whichever class the name said.
/// </summary>
/// <param name="Type">The full name of its class.</param>
/// <param name="Message">As its property gives it.</param>
/// <param name="BareMessage">As its constructor was given it.</param>
/// <param name="StackTrace">On the silo.</param>
/// <param name="HResult">Its property.</param>
/// <param name="Data">Those of its entries that can be written as text.</param>
/// <param name="Fields">Each of its subclasses' fields that can travel.</param>
/// <param name="Causes">Its inner exceptions.</param>
[GenerateSerializer, Immutable]
internal sealed record Fault(
    string Type,
    string Message,
    string? BareMessage,
    string? StackTrace,
    int HResult,
    Dictionary<string, string?> Data,
    Dictionary<string, byte[]> Fields,
    Fault[] Causes)
{
    private const int MostDepth = 16;
    private const int MostFieldBytes = 1 << 22;

    public static Fault Of(Exception exception, int depth = 0)
    {
        IEnumerable<Exception?> causes = exception is AggregateException all
            ? all.InnerExceptions
            : new[] { exception.InnerException };
        Dictionary<string, string?> data = [];
        foreach (DictionaryEntry entry in exception.Data)
        {
            data[$"{entry.Key}"] = entry.Value?.ToString();
        }

        return new(
            exception.GetType().ToString(),
            exception.Message,
            MessageOf(exception),
            exception.StackTrace,
            exception.HResult,
            data,
            WriteFields(exception),
            [.. causes.OfType<Exception>().Take(MostDepth - depth).Select(cause => Of(cause, depth + 1))]);
    }

    public Exception Rebuild(Type model)
    {
        Exception[] causes = [.. Causes.Select(cause => cause.Rebuild(model))];
        Exception exception = TryMake(model, causes)
            ?? new ClusterException($"{Type}: {Message}", causes.FirstOrDefault());
        exception.HResult = HResult;
        foreach ((string key, string? value) in Data)
        {
            exception.Data[key] = value;
        }

        return StackTrace is null ? exception : ExceptionDispatchInfo.SetRemoteStackTrace(exception, StackTrace);
    }

    private static Dictionary<string, byte[]> WriteFields(Exception exception)
    {
        Dictionary<string, byte[]> fields = [];
        foreach (FieldInfo field in exception.GetType().StateFields())
        {
            using var writer = new StateWriter(TypeCatalog.Of(exception.GetType()), []);
            try
            {
                writer.Write(exception, field);
            }
            catch (NotSupportedException)
            {
                continue;
            }

            if (writer.ToArray() is { Length: <= MostFieldBytes } bytes)
            {
                fields[CodeScan.NameOf(field)] = bytes;
            }
        }

        return fields;
    }

    private static IEnumerable<Assembly> Places(Type model)
    {
        Assembly[] homes = TypeCatalog.Of(model).Homes;
        IEnumerable<Assembly> libraries = homes.SelectMany(home => home.GetReferencedAssemblies()).SelectMany(TryLoad);
        return homes.Prepend(typeof(Distribution).Assembly).Prepend(typeof(Exception).Assembly).Concat(libraries);
    }

    private static Assembly[] TryLoad(AssemblyName name)
    {
        try
        {
            return [Assembly.Load(name)];
        }
        catch (IOException)
        {
            return [];
        }
    }

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_message")]
    private static extern ref string? MessageOf(Exception exception);

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_innerException")]
    private static extern ref Exception? CauseOf(Exception exception);

    private Exception? TryMake(Type model, Exception[] causes)
    {
        Type? type = Places(model).SelectMany(TypeCatalog.TypesIn).FirstOrDefault(
            type => type.FullName == Type && type.IsAssignableTo(typeof(Exception)) && !type.IsAbstract);
        if (type is null || type == typeof(AggregateException))
        {
            return type is null ? null : new AggregateException(BareMessage, causes);
        }

        var exception = (Exception)RuntimeHelpers.GetUninitializedObject(type);
        (MessageOf(exception), CauseOf(exception)) = (BareMessage, causes.FirstOrDefault());
        try
        {
            foreach (FieldInfo field in type.StateFields().Where(field => Fields.ContainsKey(CodeScan.NameOf(field))))
            {
                using var reader = new StateReader(Fields[CodeScan.NameOf(field)], TypeCatalog.Of(type), []);
                reader.Read(exception, field);
            }

            // A message that is made from a field which did not travel would mislead.
            return exception.Message == Message ? exception : null;
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            return null;
        }
    }
}
