package dev.afh.runtime.experiment;

import java.nio.file.Path;
import java.util.List;

/** What to run, with every name resolved and every file read. Seeds count up from the first. */
public record Experiment(
    List<Source> sources, List<Contender> contenders, int seeds, long firstSeed, boolean isSweep) {

  /** The files that sources were read from, which no output may replace. */
  public List<Path> inputFiles() {
    return sources.stream().flatMap(source -> source.info().file().stream()).toList();
  }
}
