package dev.afh.runtime.experiment;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * An experiment as plain data: all that its results need, besides the outcome of each run.
 *
 * @param version the release of afh that runs it
 * @param leftOut where a source lacks a measurement that a policy needs
 * @param illustration what only the HTML report needs; empty if there is to be none
 */
public record Plan(
    String version,
    List<SourceInfo> sources,
    List<ContenderInfo> contenders,
    int seeds,
    long firstSeed,
    List<Results.Absence> leftOut,
    boolean isSweep,
    Optional<Illustration> illustration) {

  /** A policy on a source, by their places in the lists. */
  public record Pair(int source, int contender) {}

  /**
   * The makings of a report.
   *
   * @param bins into how many steps a run's time is cut, at most
   * @param interference each source's loss in the first run, as a packed {@link Raster}
   * @param command repeats the experiment
   * @param experimentText the file that the command names; may be empty
   */
  public record Illustration(
      int bins, List<String> interference, String command, String experimentText) {}

  /**
   * The pairs that run, in the order of the results. Run n is seed n mod seeds of pair n / seeds.
   */
  public List<Pair> pairs() {
    Set<List<String>> absent =
        leftOut.stream()
            .map(absence -> List.of(absence.source().name(), absence.contender().label()))
            .collect(Collectors.toSet());
    List<Pair> pairs = new ArrayList<>();
    for (int source = 0; source < sources.size(); source++) {
      for (int contender = 0; contender < contenders.size(); contender++) {
        if (!absent.contains(
            List.of(sources.get(source).name(), contenders.get(contender).label()))) {
          pairs.add(new Pair(source, contender));
        }
      }
    }
    return pairs;
  }

  /** The files that sources were read from, which no output may replace. */
  public List<Path> inputFiles() {
    return sources.stream().flatMap(source -> source.file().stream()).toList();
  }

  public long runs() {
    return ((long) sources.size() * contenders.size() - leftOut.size()) * seeds;
  }
}
