using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

namespace McDsl.Samples;

/// <summary>
/// Silos on this machine, each in its own process, and a client. The first silo keeps the list of members, which
/// will do for trying things out. A silo ends when its standard input does, so none outlives its parent.
/// </summary>
internal sealed class LoopbackCluster : IDisposable
{
    public const string SiloCommand = "silo";

    private const string Ready = "ready";

    private readonly string _id = Guid.NewGuid().ToString("N");
    private readonly List<Process> _silos = [];
    private readonly List<IPEndPoint> _gateways = [];
    private readonly HashSet<int> _ports = [];
    private IHost? _client;
    private int _firstPort;

    /// <summary>Plays a silo, with the arguments that <see cref="StartSilo"/> gave the program.</summary>
    public static async Task RunSilo(string[] args, Action<ISiloBuilder> configure)
    {
        Task orphaned = Task.Factory.StartNew(Console.In.ReadToEnd, TaskCreationOptions.LongRunning);
        int[] ports = Array.ConvertAll(args[2..5], port => int.Parse(port, CultureInfo.InvariantCulture));
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
        builder.UseOrleans(silo => configure(silo
            .UseDevelopmentClustering(new IPEndPoint(IPAddress.Loopback, ports[0]))
            .ConfigureEndpoints(IPAddress.Loopback, ports[1], ports[2])
            .Configure<ClusterOptions>(options => options.ClusterId = options.ServiceId = args[1])));
        Task starting = builder.Build().StartAsync();
        await await Task.WhenAny(starting, orphaned);
        Console.WriteLine(Ready);
        await orphaned;
    }

    /// <summary>Returns when the silo has joined.</summary>
    /// <param name="program">The path of its assembly, if it is not a copy of this program.</param>
    /// <param name="more">Arguments that follow the five that <see cref="RunSilo"/> reads.</param>
    public async Task<Process> StartSilo(string? program = null, params string[] more)
    {
        (int port, int gateway) = (FreePort(), FreePort());
        _firstPort = _firstPort == 0 ? port : _firstPort;
        string dotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        program ??= typeof(LoopbackCluster).Assembly.Location;
        string[] args = [program, SiloCommand, _id, $"{_firstPort}", $"{port}", $"{gateway}", .. more];
        Process silo = Process.Start(new ProcessStartInfo(dotnet, args)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        })!;
        _silos.Add(silo);
        _gateways.Add(new(IPAddress.Loopback, gateway));
        return await silo.StandardOutput.ReadLineAsync() == Ready
            ? silo
            : throw new InvalidOperationException("A silo did not start.");
    }

    /// <summary>Connects through the silos that have started.</summary>
    public async Task<IClusterClient> Connect()
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
        builder.UseOrleansClient(client => client
            .UseStaticClustering([.. _gateways])
            .Configure<ClusterOptions>(options => options.ClusterId = options.ServiceId = _id));
        await (_client = builder.Build()).StartAsync();
        return _client.Services.GetRequiredService<IClusterClient>();
    }

    public void Dispose()
    {
        foreach (Process silo in _silos)
        {
            silo.Kill();
            silo.WaitForExit();
            silo.Dispose();
        }

        _client?.Dispose();
    }

    // These are below the ports that a system gives to outgoing connections, one of which could take it meanwhile.
    private int FreePort()
    {
        while (true)
        {
            int port = Random.Shared.Next(12_000, 20_000);
            try
            {
                using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
                socket.Bind(new IPEndPoint(IPAddress.Loopback, port));
                if (_ports.Add(port))
                {
                    return port;
                }
            }
            catch (SocketException taken)
                when (taken.SocketErrorCode is SocketError.AddressAlreadyInUse or SocketError.AccessDenied)
            {
                // Try another.
            }
        }
    }
}
