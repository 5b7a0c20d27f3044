using McDsl.Execution;

namespace McDsl.RareEvents;

/// <summary>Each failure mode's margin at some points, as <see cref="MarginLoop"/> writes them.</summary>
internal readonly struct Readings(double[] columns, int count, int modes)
{
    public int Modes => modes;

    public double Margin(int point, int mode) => columns[(mode * count) + point];

    /// <summary>The number of the mode's name, or −1.</summary>
    public int Name(int point, int mode) => (int)columns[((modes + mode) * count) + point];

    public double[] Of(int mode) => columns[(mode * count)..((mode + 1) * count)];

    /// <summary>The first mode that occurs at a point, or −1.</summary>
    public int FirstFailing(int point)
    {
        for (int mode = 0; mode < modes; mode++)
        {
            if (Margin(point, mode) < 0)
            {
                return mode;
            }
        }

        return -1;
    }
}
