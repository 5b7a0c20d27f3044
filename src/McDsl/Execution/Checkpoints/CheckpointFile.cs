namespace McDsl.Execution;

/// <summary>
/// A checkpoint on disk, which one run at a time may hold. Each save replaces it in one step, so that it is whole
/// whenever the process dies.
/// </summary>
internal sealed class CheckpointFile : IDisposable
{
    private const long MostBytes = CheckpointFormat.MostMegabytes * 1_000_000L;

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
        var file = new FileInfo(Path);
        if (!file.Exists || file.Length == 0)
        {
            return null;
        }

        if (file.Length > MostBytes)
        {
            throw new CheckpointException(
                Path,
                $"is damaged, or is not a McDsl checkpoint: it has {file.Length / 1_000_000} MB, and the limit is"
                + $" {CheckpointFormat.MostMegabytes} MB. Name another file.");
        }

        byte[] bytes;
        try
        {
            bytes = File.ReadAllBytes(Path);
        }
        catch (Exception fault) when (IsFromFileSystem(fault))
        {
            throw new CheckpointException(Path, $"cannot be read. {fault.Message}", fault);
        }

        return CheckpointFormat.Read(Path, bytes);
    }

    /// <exception cref="CheckpointException">The file keeps what it had.</exception>
    public void Save(SavedRun run) => WithDraft(() =>
    {
        using (FileStream draft = CreateDraft())
        {
            CheckpointFormat.Write(draft, run);
            if (draft.Length > MostBytes)
            {
                throw new IOException($"It would pass the limit of {CheckpointFormat.MostMegabytes} MB.");
            }

            draft.Flush(flushToDisk: true);
        }

        Replace();
    });

    /// <summary>Fails as a save would for want of permission, and changes nothing.</summary>
    public void RequireWritable() => WithDraft(() =>
    {
        CreateDraft().Dispose();
        File.Delete(DraftPath);
    });

    public void Dispose() => _lock.Dispose();

    // A limit on a file's size comes as an argument out of range.
    private static bool IsFromFileSystem(Exception fault) =>
        fault is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException;

    private FileStream CreateDraft() => new(DraftPath, FileMode.Create, FileAccess.Write, FileShare.None);

    private void WithDraft(Action write)
    {
        try
        {
            write();
        }
        catch (Exception fault) when (IsFromFileSystem(fault))
        {
            DiscardDraft();
            throw new CheckpointException(Path, $"cannot be written, and keeps what it had. {fault.Message}", fault);
        }
    }

    private void DiscardDraft()
    {
        try
        {
            File.Delete(DraftPath);
        }
        catch (Exception fault) when (IsFromFileSystem(fault))
        {
            // The next save overwrites it.
        }
    }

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
