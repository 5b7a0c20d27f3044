using System.Collections;
using System.Collections.Concurrent;
using System.Collections.Frozen;
using System.Collections.Immutable;
using System.Collections.Specialized;
using System.Data;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Xml;
using System.Xml.Linq;
using MathNet.Numerics.Interpolation;
using MathNet.Numerics.LinearAlgebra;

namespace McDsl.Tests;

/// <summary>Ways of holding a parameter. Each takes 2 or 3, and gives a function whose value depends on that.</summary>
internal static class StateKinds
{
    private static readonly string[] Keys = ["a", "b", "c", "d", "e", "f", "g"];

    private static int _count;
    private static bool _flag;
    private static Settings _settings;

    private interface IRate
    {
        double Of();
    }

    public static Dictionary<string, Func<int, Func<double>>> All { get; } = new()
    {
        ["int"] = k => () => k,
        ["bool"] = k => Hold(k == 2, flag => flag ? 1 : 0),
        ["string"] = k => Hold(new string('x', k), text => text.Length),
        ["enum"] = k => Hold((DayOfWeek)k, day => (int)day),
        ["nullable"] = k => Hold(k == 2 ? null : (int?)k, maybe => maybe ?? 0),
        ["boxed"] = k => Hold((object)k, boxed => (int)boxed),
        ["tuple"] = k => Hold((1, ("a", k)), tuple => tuple.Item2.k),
        ["class tuple"] = k => Hold(Tuple.Create("a", k), tuple => tuple.Item2),
        ["anonymous"] = k => Hold(new { Rate = k }, anonymous => anonymous.Rate),
        ["time"] = k => Hold(new DateTime(2020, 1, k), date => date.Day),
        ["big integer"] = k => Hold(BigInteger.Pow(10, 30) + k, big => (double)(big % 10)),
        ["inline array"] = k => Hold(Triple.EndingIn(k), triple => triple[2]),
        ["lazy"] = k => Hold(new Lazy<Settings>(() => new() { Rate = k }), lazy => lazy.Value.Rate),
        ["made lazy"] = k => Hold(new Lazy<double>(k), lazy => lazy.Value),
        ["task"] = k => Hold(Task.FromResult(k), task => task.Result),
        ["thread local"] = k => Hold(new ThreadLocal<int[]>(() => [k]), local => local.Value[0]),
        ["async local"] = k => Hold(new AsyncLocal<int> { Value = k }, local => local.Value),
        ["strong box"] = k => Hold(new StrongBox<int>(k), box => box.Value),
        ["string builder"] = k => Hold(new StringBuilder().Append('x', k), text => text.Length),
        ["uri"] = k => Hold(new Uri($"file:///{new string('x', k)}"), uri => uri.AbsolutePath.Length),
        ["memory"] = k => Hold(new double[] { 1, 2, 3, 4 }.AsMemory(k, 1), memory => memory.Span[0]),
        ["memory stream"] = k => Hold(new MemoryStream(new byte[k]), stream => stream.Length),
        ["segment"] = k => Hold(new ArraySegment<int>([1, 2, 3, 4], k, 1), segment => segment[0]),
        ["jagged"] = k => Hold<int[][]>([[1], [1, k]], rows => rows[1][1]),
        ["immutable array"] = k => Hold(ImmutableArray.Create(1, k), items => items[1]),
        ["immutable stack"] = k => Hold(ImmutableStack.Create(1, k), stack => stack.Peek()),
        ["immutable map"] = k => Hold(Table(k).ToImmutableDictionary(), map => map["d"]),
        ["immutable set"] = k => Hold(Keys[..k].ToImmutableHashSet(), set => set.Count),
        ["frozen map"] = k => Hold(Table(k).ToFrozenDictionary(), map => map["d"]),
        ["frozen set"] = k => Hold(Keys[..k].ToFrozenSet(), set => set.Count),
        ["concurrent map"] = k => Hold(new ConcurrentDictionary<string, double>(Table(k)), map => map["d"]),
        ["map and cache"] = k => Hold(new ConcurrentDictionary<string, double>(Table(k)), RateAndFee),
        ["record keys"] = k => Hold(Keys.ToImmutableDictionary(x => new Key(x), _ => k), map => map[new("d")]),
        ["concurrent queue"] = k => Hold(new ConcurrentQueue<int>([k]), queue => queue.TryPeek(out int x) ? x : 0),
        ["concurrent bag"] = k => Hold(new ConcurrentBag<int>([1, k]), bag => bag.Sum()),
        ["hashtable"] = k => Hold(new Hashtable(Table(k)), table => (double)table["d"]),
        ["order of a map"] = Ordered,
        ["name values"] = k => Hold(new NameValueCollection { ["a"] = Keys[k] }, values => values["a"][0]),
        ["priority queue"] = k => Hold(new PriorityQueue<int, int>([(k, 0)]), queue => queue.Peek()),
        ["lookup"] = k => Hold(new[] { 1, k }.ToLookup(_ => "a"), lookup => lookup["a"].Sum()),
        ["query"] = k => Hold(Keys.Select(key => key.Length * k), query => query.Sum()),
        ["iterator"] = k => Hold(From(k), endless => endless.First()),
        ["linked objects"] = k => Hold(Chain(k), link => link.Next.Next.Next.Rate),
        ["data table"] = k => Hold(Rows(k), table => (double)table.Rows[0]["Rate"]),
        ["data row"] = k => Hold(Rows(k).Rows[0], row => (double)row["Rate"]),
        ["data view"] = k => Hold(Rows(k).DefaultView, view => (double)view[0]["Rate"]),
        ["json element"] = k => Hold(JsonDocument.Parse($"[{k}]").RootElement, json => json[0].GetDouble()),
        ["json document"] = k => Hold(JsonDocument.Parse($"{k}"), json => json.RootElement.GetDouble()),
        ["json node"] = k => Hold(JsonNode.Parse($"[{k}]"), json => (double)json[0]),
        ["x element"] = k => Hold(new XElement("a", new XAttribute("k", k)), xml => (double)xml.Attribute("k")),
        ["xml document"] = k => Hold(Xml(k), xml => xml.InnerText[0]),
        ["matrix"] = k => Hold(Matrix<double>.Build.Dense(2, 2, k), matrix => matrix[1, 1]),
        ["spline"] = k => Hold<IInterpolation>(LinearSpline.Interpolate([0, 1], [0, k]), s => s.Interpolate(0.5)),
        ["other code"] = k => k == 2 ? () => 2 : () => 3,
        ["other class"] = k => Hold<IRate>(k == 2 ? new Fixed() : new Doubled(), rate => rate.Of()),
        ["behind an interface"] = k => Hold<IRate>(new Settings { Rate = k }, rate => rate.Of()),
        ["reflection"] = k => Hold(new Settings { Rate = k }, s => (int)s.GetType().GetProperty("Rate").GetValue(s)),
        ["dynamic"] = k => Hold<dynamic>(new Settings { Rate = k }, settings => (double)settings.Rate),
        ["expando"] = k => Hold(Expando(k), expando => (int)expando["Rate"]),
        ["order of a subclass"] = k => Hold(new Settled { k, 5 - k }, list => list[0]),
        ["base class"] = k => Hold(new Box { Value = k }, box => box.Value),
        ["two names for a list"] = k => () => Aliased(k),
        ["each item"] = k => Hold(new List<int> { k }, Total),
        ["changed copy"] = k => Hold(new Settings { Rate = k }, settings => settings.Copy().Raise().Rate),
        ["loop count"] = k => () => Repeat(k),
        ["caught"] = k => () => Caught(k),
        ["local callback"] = k => () => Collected(k),
        ["given callback"] = Prepared,
        ["static int"] = k => Set(_count = k, () => _count),
        ["static flag"] = k => Set(_flag = k == 2, () => _flag ? 1 : 0),
        ["static object"] = k => Set(_settings = new() { Rate = k }, () => _settings.Rate),
        ["generic static"] = k => Set(Shared<string>.Rate = k, () => Shared<string>.Rate),
    };

    private static Func<double> Hold<T>(T value, Func<T, double> read) => () => read(value);

    private static Func<double> Set<T>(T _, Func<double> read) => read;

    private static Dictionary<string, double> Table(int k) => Keys.ToDictionary(x => x, x => x == "d" ? k : 1.0);

    private static double RateAndFee(ConcurrentDictionary<string, double> map) => map["d"] + map.GetOrAdd("fee", 1);

    private static Func<double> Ordered(int k)
    {
        Dictionary<int, int> map = k == 2 ? new() { [1] = 1, [2] = 2 } : new() { [2] = 2, [1] = 1 };
        return () => map.Values.First();
    }

    private static IEnumerable<int> From(int start)
    {
        while (true)
        {
            yield return start++;
        }
    }

    private static Settings Chain(int k) => new() { Next = new() { Next = new() { Next = new() { Rate = k } } } };

    private static DataTable Rows(int k)
    {
        var table = new DataTable { Columns = { { "Rate", typeof(double) } }, Locale = CultureInfo.InvariantCulture };
        table.Rows.Add(k);
        return table;
    }

    private static XmlDocument Xml(int k)
    {
        var xml = new XmlDocument();
        xml.LoadXml($"<a>{k}</a>");
        return xml;
    }

    private static double Repeat(int times)
    {
        double product = 1;
        for (int i = 0; i < times; i++)
        {
            product *= 2;
        }

        return product;
    }

    private static double Caught(int k)
    {
        try
        {
            Insist(k);
            return 1;
        }
        catch (InvalidOperationException)
        {
            return 0;
        }

        static void Insist(int k) => _ = k == 2 ? 0 : throw new InvalidOperationException();
    }

    private static double Collected(int k)
    {
        List<int> all = [];
        Action<int> add = all.Add;
        add(k);
        return all[0];
    }

    private static IDictionary<string, object> Expando(int k)
    {
        IDictionary<string, object> expando = new System.Dynamic.ExpandoObject();
        expando["Rate"] = k;
        return expando;
    }

    private static double Aliased(int k)
    {
        List<int> items = [];
        new Settings { Items = items }.Items.Add(k);
        return items[0];
    }

    private static double Total(List<int> items)
    {
        int total = 0;
        items.ForEach(item => total += item);
        return total;
    }

    private static Func<double> Prepared(int k)
    {
        Action<int[]> prepare = cells => cells[0] = k;
        return () =>
        {
            int[] cells = new int[1];
            prepare(cells);
            return cells[0];
        };
    }

    [InlineArray(3)]
    private struct Triple
    {
        private double _first;

        public static Triple EndingIn(int k)
        {
            Triple triple = default;
            triple[2] = k;
            return triple;
        }
    }

    private static class Shared<T>
    {
        public static int Rate { get; set; }
    }

    private sealed record Key(string Name);

    private sealed class Settled : List<int>;

    private sealed class Box : StrongBox<int>;

    private sealed class Fixed : IRate
    {
        public double Of() => 1;
    }

    private sealed class Doubled : IRate
    {
        public double Of() => 2;
    }

    private sealed class Settings : IRate
    {
        public int Rate { get; set; }

        public Settings Next { get; init; }

        public List<int> Items { get; init; }

        public double Of() => Rate;

        public Settings Copy() => (Settings)MemberwiseClone();

        public Settings Raise()
        {
            Rate++;
            return this;
        }
    }
}
