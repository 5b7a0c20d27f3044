using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;

namespace McDsl.Runtime;

/// <summary>
/// For generated code only. Makes the laws of a run's inputs. It hands out the previous run's objects again with new
/// parameters, so a run allocates nothing; users never see those objects. Each law adds its method in its own file.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed partial class LawFactory
{
    private readonly List<Distribution> _laws = [];
    private int _used;

    internal LawFactory()
    {
    }

    /// <summary>Checks the law that a member holds.</summary>
    [SuppressMessage("Performance", "CA1822", Justification = "Generated code makes every law through an instance.")]
    public Distribution Given(Distribution? law, string member) => law ?? throw Missing(member);

    /// <summary>Starts a run. The laws of the previous one must no longer be in use.</summary>
    internal void Reset() => _used = 0;

    private static ArgumentException Missing(string member) =>
        new($"Distribution: {member} must be a distribution, but it is null.", member);

    private TLaw Recycle<TLaw>()
        where TLaw : Distribution, new()
    {
        if (_used == _laws.Count)
        {
            _laws.Add(new TLaw());
        }
        else if (_laws[_used].GetType() != typeof(TLaw))
        {
            _laws[_used] = new TLaw();
        }

        return (TLaw)_laws[_used++];
    }
}
