using System.Text.Json;

namespace McDsl.Results;

/// <summary>Refuses JSON that has a result's members but could not have come from one.</summary>
internal static class JsonChecks
{
    public static void Require<TResult>(bool isWhole, string fault = "a member is null, or has the wrong length")
    {
        if (!isWhole)
        {
            throw new JsonException($"The JSON is not a whole {typeof(TResult).Name}: {fault}.");
        }
    }
}
