using System.Buffers;
using System.Security.Cryptography;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace McDsl.Execution;

/// <summary>
/// Wraps a <see cref="SavedRun"/> in JSON with a version, and a checksum that ignores layout and encoding.
/// </summary>
internal static class CheckpointFormat
{
    /// <summary>The longest file. Reading one takes about three times its length in memory.</summary>
    public const int MostMegabytes = 500;

    private const string Name = "McDsl checkpoint";
    private const int Version = 2;

    // The parser keeps 12 bytes for each. A pass has about 20, and no run makes 100,000 passes.
    private const int MostTokens = 4_000_000;

    public static void Write(Stream stream, SavedRun run)
    {
        using JsonDocument content = JsonSerializer.SerializeToDocument(run, SavedRunJson.Default.SavedRun);
        using var writer = new Utf8JsonWriter(
            stream, new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
        writer.WriteStartObject();
        writer.WriteString("format", Name);
        writer.WriteNumber("version", Version);
        writer.WriteString("checksum", Checksum(content.RootElement));
        writer.WritePropertyName("run");
        content.WriteTo(writer);
        writer.WriteEndObject();
    }

    /// <exception cref="CheckpointException">It is not a sound checkpoint of a version that we know.</exception>
    public static SavedRun Read(string path, byte[] bytes)
    {
        try
        {
            using JsonDocument document = Parse(AsUtf8(bytes));
            JsonElement root = document.RootElement;
            if (root.ValueKind != JsonValueKind.Object || !root.TryGetProperty("format", out JsonElement format)
                || format.ValueKind != JsonValueKind.String || !format.ValueEquals(Name))
            {
                throw new CheckpointException(path, "is not a McDsl checkpoint. Name another file.");
            }

            int version = root.GetProperty("version").GetInt32();
            if (version > Version)
            {
                throw new CheckpointException(
                    path, $"has format version {version}, but this McDsl reads up to {Version}. Use a newer McDsl.");
            }

            JsonElement content = root.GetProperty("run");
            SavedRun run = root.GetProperty("checksum").GetString() == Checksum(content)
                ? content.Deserialize(SavedRunJson.Default.SavedRun) ?? throw new JsonException("It holds no run.")
                : throw new JsonException("Its content does not match its checksum.");

            // The version is outside the checksum.
            return version == (content.TryGetProperty("origin", out _) ? 2 : 1) && !run.Ended.Contains(null!)
                ? run with { IsVersion1 = version == 1 }
                : throw new JsonException($"Its content is not that of version {version}.");
        }
        catch (Exception fault) when (
            fault is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new CheckpointException(
                path, $"is damaged, or is not a McDsl checkpoint. {fault.Message} Delete it to start again.", fault);
        }
    }

    private static JsonDocument Parse(ReadOnlyMemory<byte> text)
    {
        const JsonCommentHandling Comments = JsonCommentHandling.Skip;
        var reader = new Utf8JsonReader(text.Span, new() { CommentHandling = Comments, AllowTrailingCommas = true });
        for (int tokens = 0; reader.Read(); tokens++)
        {
            if (tokens > MostTokens)
            {
                throw new JsonException("It has more values than any run leaves.");
            }
        }

        return JsonDocument.Parse(text, new() { CommentHandling = Comments, AllowTrailingCommas = true });
    }

    // The first character is ASCII, so a zero byte shows UTF-16 even with no byte-order mark.
    private static ReadOnlyMemory<byte> AsUtf8(byte[] bytes)
    {
        Encoding? wide = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
            _ => null,
        };
        ReadOnlyMemory<byte> text = wide is null ? bytes : Encoding.Convert(wide, Encoding.UTF8, bytes);
        while (text.Span.StartsWith(Encoding.UTF8.Preamble))
        {
            text = text[Encoding.UTF8.Preamble.Length..];
        }

        // Some Windows tools end a file with Ctrl+Z.
        return text.TrimEnd((byte)0x1A);
    }

    private static string Checksum(JsonElement run)
    {
        var compact = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(compact))
        {
            WriteSorted(writer, run);
        }

        return Convert.ToHexStringLower(SHA256.HashData(compact.WrittenSpan));
    }

    /// <summary>Tools that tidy JSON sort its keys, and spell 1E-05 in other ways.</summary>
    private static void WriteSorted(Utf8JsonWriter writer, JsonElement element)
    {
        switch (element.ValueKind)
        {
            case JsonValueKind.Object:
                writer.WriteStartObject();
                foreach (var property in element.EnumerateObject().OrderBy(p => p.Name, StringComparer.Ordinal))
                {
                    writer.WritePropertyName(property.Name);
                    WriteSorted(writer, property.Value);
                }

                writer.WriteEndObject();
                break;
            case JsonValueKind.Array:
                writer.WriteStartArray();
                foreach (JsonElement item in element.EnumerateArray())
                {
                    WriteSorted(writer, item);
                }

                writer.WriteEndArray();
                break;
            case JsonValueKind.Number when !element.TryGetInt64(out _):
                writer.WriteNumberValue(element.GetDouble());
                break;
            default:
                element.WriteTo(writer);
                break;
        }
    }
}
