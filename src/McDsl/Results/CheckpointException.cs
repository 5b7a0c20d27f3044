namespace McDsl;

/// <summary>
/// The checkpoint belongs to another run, is damaged, is in use, or cannot be written. The file is as it was before the
/// step that failed.
/// </summary>
public sealed class CheckpointException : IOException
{
    internal CheckpointException(string path, string reason, Exception? cause = null)
        : base($"The checkpoint {path} {reason}", cause) => Path = path;

    /// <summary>The file's full path.</summary>
    public string Path { get; }
}
