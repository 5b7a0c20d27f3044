using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.Model;

/// <summary>The log likelihood of a posterior, which is the last output of its kernel.</summary>
internal static class Likelihood
{
    /// <summary>
    /// Takes it into the log weights of some samples. At −∞ all outputs become 0. At NaN or +∞ it stays in its column
    /// and out of the weight, so the sample fails or is skipped as for any output.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static void Weigh(BlockValues values, int from, int to, bool isBiased)
    {
        int last = values.Outputs - 1;
        Span<double> logs = values.Output(last)[from..to], logWeights = values.LogWeights[from..to];
        if (!isBiased)
        {
            logWeights.Clear();
        }

        if (RowMasks.AllFinite(logs))
        {
            Rows.Add(logWeights, logs);
            return;
        }

        for (int output = 0; output < last; output++)
        {
            Span<double> column = values.Output(output)[from..to];
            for (int i = 0; i < column.Length; i++)
            {
                column[i] = double.IsFinite(logs[i]) ? column[i] : 0;
            }
        }

        for (int i = 0; i < logs.Length; i++)
        {
            logWeights[i] += logs[i] < double.PositiveInfinity ? logs[i] : 0;
            logs[i] = logs[i] == double.NegativeInfinity ? 0 : logs[i];
        }
    }
}
