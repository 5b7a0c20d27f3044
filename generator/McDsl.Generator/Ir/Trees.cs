namespace McDsl.Generator.Ir;

internal static class Trees
{
    /// <summary>Each node before its children. It keeps its own stack, so any depth is safe.</summary>
    public static IEnumerable<T> Preorder<T>(T root, Func<T, IReadOnlyList<T>> childrenOf)
    {
        for (var pending = new Stack<T>([root]); pending.Count > 0;)
        {
            T node = pending.Pop();
            yield return node;
            IReadOnlyList<T> children = childrenOf(node);
            for (int i = children.Count - 1; i >= 0; i--)
            {
                pending.Push(children[i]);
            }
        }
    }
}
