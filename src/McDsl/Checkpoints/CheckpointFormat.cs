using System.Buffers;
using System.Security.Cryptography;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace McDsl.Checkpoints;

/// <summary>
/// Wraps a <see cref="SavedRun"/> in JSON with a version, and a checksum that ignores layout and encoding.
/// </summary>
internal static class CheckpointFormat
{
    private const string Name = "McDsl checkpoint";
    private const int Version = 1;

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
            var lenient = new JsonDocumentOptions
            {
                CommentHandling = JsonCommentHandling.Skip,
                AllowTrailingCommas = true,
            };
            using JsonDocument document = JsonDocument.Parse(Decode(bytes), lenient);
            JsonElement root = document.RootElement;
            if (root.ValueKind != JsonValueKind.Object || !root.TryGetProperty("format", out JsonElement format)
                || format.ToString() != Name)
            {
                throw new CheckpointException(path, "is not a McDsl checkpoint. Name another file.");
            }

            if (root.GetProperty("version").GetInt32() is not Version and int version)
            {
                throw new CheckpointException(
                    path, $"has format version {version}, but this McDsl reads version {Version}. Use a newer McDsl.");
            }

            JsonElement run = root.GetProperty("run");
            return root.GetProperty("checksum").GetString() == Checksum(run)
                ? run.Deserialize(SavedRunJson.Default.SavedRun) ?? throw new JsonException("It holds no run.")
                : throw new JsonException("Its content does not match its checksum.");
        }
        catch (Exception fault) when (
            fault is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new CheckpointException(
                path, $"is damaged, or is not a McDsl checkpoint. {fault.Message} Delete it to start again.", fault);
        }
    }

    // The first character is ASCII, so a zero byte shows UTF-16 even with no byte-order mark.
    private static string Decode(byte[] bytes)
    {
        Encoding unmarked = bytes switch
        {
            [0, not 0, ..] => Encoding.BigEndianUnicode,
            [not 0, 0, ..] => Encoding.Unicode,
            _ => Encoding.UTF8,
        };
        using var reader = new StreamReader(new MemoryStream(bytes), unmarked, detectEncodingFromByteOrderMarks: true);
        return reader.ReadToEnd().Trim('\uFEFF', '\u001A');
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
