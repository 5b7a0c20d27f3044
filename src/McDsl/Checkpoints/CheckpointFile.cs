namespace McDsl.Checkpoints;

/// <summary>
/// A checkpoint on disk, which one run at a time may hold. Each save replaces it in one step, so that it is whole
/// whenever the process dies.
/// </summary>
internal sealed class CheckpointFile : IDisposable
{
    private readonly FileStream _lock;

    public CheckpointFile(string path)
    {
        var file = new FileInfo(path);
        Path = (file.LinkTarget is null ? null : file.ResolveLinkTarget(returnFinalTarget: true)?.FullName)
            ?? file.FullName;
        if (Directory.Exists(Path))
        {
            throw new CheckpointException(Path, "is a folder. Name a file.");
        }

        try
        {
            Directory.CreateDirectory(System.IO.Path.GetDirectoryName(Path)!);

            // The file itself is replaced by each save, so the lock is on another. It ends with the process.
            _lock =
                new(LockPath, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 1, FileOptions.DeleteOnClose);
        }
        catch (Exception fault) when (IsFromFileSystem(fault))
        {
            bool isHeld = fault is IOException && File.Exists(LockPath);
            string reason = isHeld
                ? "is in use by another run. Wait for that, or name another file."
                : $"cannot be written. {fault.Message}";
            throw new CheckpointException(Path, reason, fault);
        }
    }

    public string Path { get; }

    private string LockPath => Path + ".lock";

    private string DraftPath => Path + ".tmp";

    /// <summary>Returns null if there is no file, or an empty one.</summary>
    public SavedRun? Load()
    {
        byte[] bytes;
        try
        {
            bytes = File.Exists(Path) ? File.ReadAllBytes(Path) : [];
        }
        catch (Exception fault) when (IsFromFileSystem(fault))
        {
            throw new CheckpointException(Path, $"cannot be read. {fault.Message}", fault);
        }

        return bytes.Length == 0 ? null : CheckpointFormat.Read(Path, bytes);
    }

    public void Save(SavedRun run)
    {
        try
        {
            using (var draft = new FileStream(DraftPath, FileMode.Create, FileAccess.Write, FileShare.None))
            {
                CheckpointFormat.Write(draft, run);
                draft.Flush(flushToDisk: true);
            }

            Replace();
        }
        catch (Exception fault) when (IsFromFileSystem(fault))
        {
            if (File.Exists(DraftPath))
            {
                File.Delete(DraftPath);
            }

            throw new CheckpointException(Path, $"cannot be written, and keeps what it had. {fault.Message}", fault);
        }
    }

    public void Dispose() => _lock.Dispose();

    // A limit on a file's size comes as an argument out of range.
    private static bool IsFromFileSystem(Exception fault) =>
        fault is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException;

    /// <summary>On Windows, a virus scanner or an editor that is reading the file blocks this for a moment.</summary>
    private void Replace()
    {
        const int Attempts = 20, PauseMilliseconds = 50;
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                File.Move(DraftPath, Path, overwrite: true);
                return;
            }
            catch (Exception fault) when (OperatingSystem.IsWindows() && attempt < Attempts && IsFromFileSystem(fault))
            {
                Thread.Sleep(PauseMilliseconds);
            }
        }
    }
}
