using McDsl;
using McDsl.Samples;
using McDsl.Tests;

// Tests run this assembly as a silo, to kill it. With "kills" and a count, it repeats that at random moments.
if (args is ["kills", string count])
{
    return await RandomKills.Run(int.Parse(count, System.Globalization.CultureInfo.InvariantCulture));
}

await LoopbackCluster.RunSilo(args, silo => silo.AddMcDsl(
    models => models.Serve<Steady>().Serve<Laden>().Serve<Hashed>().Serve<Listing>().Threads = 2));
return 0;
