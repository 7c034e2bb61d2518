package dev.afh.runtime.wiring;

import dev.afh.runtime.compare.ExperimentReader;
import dev.afh.runtime.compare.SourceReader;
import dev.afh.runtime.compare.sweep.Grid;
import dev.afh.runtime.export.Exporter;
import dev.afh.runtime.live.LiveReader;
import dev.afh.runtime.plugin.PolicyCatalog;
import jakarta.inject.Inject;

/** All that the command line and the library use of the runtime, built by Guice. */
public record Services(
    PolicyCatalog policies,
    SourceReader sources,
    ExperimentReader experiments,
    Grid grids,
    LiveReader liveRuns,
    Exporter exporter) {
  @Inject
  public Services {}
}
