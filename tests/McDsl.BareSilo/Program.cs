await McDsl.Samples.LoopbackCluster.RunSilo(args, _ => { });
