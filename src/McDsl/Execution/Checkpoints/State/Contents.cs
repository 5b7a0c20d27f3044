using System.Collections;
using System.Collections.Specialized;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using McDsl.Model;

namespace McDsl.Execution;

/// <summary>
/// Opens the framework's objects whose fields say more or less than their value: a cache, a place in a shared document,
/// or whether something has been made yet.
/// </summary>
[UnconditionalSuppressMessage("Trimming", "IL2070", Justification = "What is missing is refused.")]
[UnconditionalSuppressMessage("Trimming", "IL2075", Justification = "What is missing is refused.")]
internal static class Contents
{
    // By a base class or an interface, the members that give the value. With none, ToString does.
    private static readonly (string Type, string[] Members)[] Views =
    [
        ("Microsoft.Extensions.Options.IOptions`1", ["Value"]),
        ("Microsoft.Extensions.Options.IOptionsMonitor`1", ["CurrentValue"]),
        ("Microsoft.Extensions.Configuration.IConfigurationSection", ["Key", "Value", "GetChildren"]),
        ("Microsoft.Extensions.Configuration.IConfiguration", ["GetChildren"]),
        ("System.Lazy`1", ["Value"]),
        ("System.Threading.AsyncLocal`1", ["Value"]),
        ("System.Threading.Tasks.Task`1", ["Result"]),
        ("System.Threading.Tasks.TaskCompletionSource`1", ["Task"]),
        ("System.WeakReference", ["Target"]),
        ("System.Memory`1", ["ToArray"]),
        ("System.ReadOnlyMemory`1", ["ToArray"]),
        ("System.IO.MemoryStream", ["ToArray"]),
        ("System.Collections.Generic.KeyValuePair`2", ["Key", "Value"]),
        ("System.Data.DataSet", ["Tables"]),
        ("System.Data.DataTable", ["TableName", "Columns", "Rows"]),
        ("System.Data.DataColumn", ["ColumnName"]),
        ("System.Data.DataRow", ["ItemArray", "Table"]),
        ("System.Data.DataRowView", ["Row"]),
        ("System.Xml.XmlNode", ["OuterXml"]),
        ("System.Text.RegularExpressions.Regex", ["ToString", "Options"]),
        ("System.Xml.Linq.XObject", []),
        ("System.Xml.Linq.XName", []),
        ("System.Text.StringBuilder", []),
        ("System.Text.Encoding", []),
        ("System.Uri", []),
        ("System.Version", []),
        ("System.TimeZoneInfo", []),
        ("System.Globalization.CultureInfo", []),
        ("System.IO.FileSystemInfo", []),
        ("System.Reflection.MemberInfo", []),
    ];

    private static readonly ConditionalWeakTable<Type, StrongBox<(Type? Level, string[] Members)>> Known = [];

    /// <summary>The parts of a value by name, or null if it has no special way of being opened.</summary>
    /// <exception cref="NotSupportedException">It cannot be compared. The message follows "it is".</exception>
    [DynamicDependency("Value", typeof(Lazy<>))]
    [DynamicDependency("Value", typeof(AsyncLocal<>))]
    [DynamicDependency("Result", typeof(Task<>))]
    [DynamicDependency("Key", typeof(KeyValuePair<,>))]
    [DynamicDependency("Value", typeof(KeyValuePair<,>))]
    [DynamicDependency("ToArray", typeof(Memory<>))]
    [DynamicDependency("ToArray", typeof(ReadOnlyMemory<>))]
    public static (string Name, object? Value)[]? Of(object value)
    {
        switch (value)
        {
            case JsonElement element:
                return [("", element.ValueKind == JsonValueKind.Undefined ? null : Compact(element))];
            case JsonDocument document:
                return [("", document.RootElement)];
            case JsonNode node:
                return [("", node.ToJsonString())];
            case ITuple tuple:
                return [.. Enumerable.Range(0, tuple.Length).Select(i => (ItemName(i), tuple[i]))];
            case DictionaryEntry entry:
                return [("Key", entry.Key), ("Value", entry.Value)];
            case NameValueCollection named:
                return [("", Array.ConvertAll(named.AllKeys, key => (key, named[key])))];
            case Task { IsCompleted: false }:
                throw new NotSupportedException("a task that has not finished");
        }

        Type type = value.GetType();
        if (type.Name == typeof(ThreadLocal<>).Name && !type.IsUsers())
        {
            return OfThreadLocal(value, type);
        }

        (Type? level, string[] members) = Known.GetValue(type, FindView).Value;
        return level is null ? null
            : members.Length == 0 ? [("", value.ToString())]
            : [.. members.Select(name => (name is "ToArray" or "ToString" ? "" : name, Get(value, level, name)))];
    }

    /// <summary>Whether the framework's class keeps items that can be gone through with no side effect.</summary>
    public static bool IsCollection(object value) => value is IEnumerable
        && (value is ICollection or IDictionary<string, object?>
            || FrameworkClassOf(value).Namespace?.StartsWith("System.Collections", StringComparison.Ordinal) == true
            || value.GetType().Name is "Lookup`2" or "CollectionLookup`2");

    /// <summary>Whether equal collections of the class may give their items in other orders.</summary>
    public static bool IsHashed(object value) => FrameworkClassOf(value).Name is var name
        && (value is IDictionary || name.Contains("Set", StringComparison.Ordinal) || name == "ConcurrentBag`1")
        && !name.Contains("Sorted", StringComparison.Ordinal) && !name.Contains("Ordered", StringComparison.Ordinal);

    /// <summary>Whether its order is that of insertion, and so the same in every process.</summary>
    public static bool KeepsOrder(object value) => FrameworkClassOf(value).Namespace == "System.Collections.Generic";

    /// <summary>Whether it is opened here, and yet is made to be written to.</summary>
    public static bool IsBuffer(object value) =>
        value is System.Text.StringBuilder or MemoryStream || value.GetType().Namespace == "System.Threading";

    /// <summary>Its own class, or the nearest base class that is not the user's.</summary>
    public static Type FrameworkClassOf(object value) =>
        value.GetType().Levels().FirstOrDefault(level => !level.IsUsers()) ?? typeof(object);

    private static string ItemName(int index) => string.Create(CultureInfo.InvariantCulture, $"Item{index + 1}");

    private static byte[] Compact(JsonElement element)
    {
        using var text = new MemoryStream();
        using (var writer = new Utf8JsonWriter(text))
        {
            element.WriteTo(writer);
        }

        return text.ToArray();
    }

    // A user's own class is read by its fields like any other, unless it derives from one of these.
    private static StrongBox<(Type?, string[])> FindView(Type type) => new(Views
        .Select(view => (Level: type.Find(view.Type), view.Members))
        .FirstOrDefault(view => view.Level is not null && !(view.Level.IsInterface && type.IsUsers())));

    /// <summary>Each thread makes its own value, so the factory is what they have in common.</summary>
    [DynamicDependency(DynamicallyAccessedMemberTypes.NonPublicFields, typeof(ThreadLocal<>))]
    [DynamicDependency("Value", typeof(ThreadLocal<>))]
    private static (string, object?)[] OfThreadLocal(object value, Type type)
    {
        object? factory = ObjectGraph.FieldsOf(type)
            .FirstOrDefault(field => field.FieldType.IsAssignableTo(typeof(Delegate)))?.GetValue(value);
        Type held = type.GenericTypeArguments[0];
        bool isSetting = factory is null || held.IsValueType || held == typeof(string);
        return [("Factory", factory), ("Value", isSetting ? Get(value, type, "Value") : null)];
    }

    private static object? Get(object value, Type level, string name)
    {
        Type[] levels = [level, .. level.IsInterface ? level.GetInterfaces() : []];
        MethodInfo read = levels.Select(one => one.GetProperty(name)?.GetMethod ?? one.GetMethod(name, []))
            .FirstOrDefault(method => method is not null)
            ?? throw new NotSupportedException($"an object whose {name} this build hides from reflection");
        object? part = read.Invoke(value, BindingFlags.DoNotWrapExceptions, null, null, null);
        return name == "GetChildren" ? ((IEnumerable)part!).Cast<object>().ToArray() : part;
    }
}
