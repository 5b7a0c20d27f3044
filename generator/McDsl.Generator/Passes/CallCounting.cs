using McDsl.Generator.Ir;

namespace McDsl.Generator.Passes;

/// <summary>Sets <see cref="Function.CallSites"/>, by which later passes decide what is worth a copy.</summary>
internal static class CallCounting
{
    public static List<Function> Run(List<Function> outputs)
    {
        for (var pending = new Queue<Function>(outputs); pending.Count > 0;)
        {
            Function function = pending.Dequeue();
            foreach (Call call in function.CallSites++ == 0 ? function.Body.Expressions().OfType<Call>() : [])
            {
                pending.Enqueue(call.Function);
            }
        }

        return outputs;
    }
}
