package dev.afh.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.afh.api.AfhPolicy;
import dev.afh.benchmarks.RandomEnvironment.Family;
import dev.afh.eafh.EafhPolicy;
import dev.afh.runtime.compare.Case;
import dev.afh.runtime.compare.Evaluator;
import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.spectrum.SpectrumPolicy;
import dev.afh.spectrum.TunableSpectrum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Tunes the spectrum policy on generated environments, and tries it on others. */
final class SpectrumTuning {
  private static final int GENERATIONS = 24;
  private static final int CANDIDATES = 16;

  /** The standard deviation of a mutation, in the logarithm of a value or of a share's odds. */
  private static final double SPREAD = 0.4;

  /** Tuning stays below this draw. */
  private static final int FIRST_HELD_OUT = 1000;

  private static final int HELD_OUT = 20;

  /** The loss that is given for e times as many channels, and for one update in each event. */
  private static final double WORTH_OF_CHANNELS = 0.03;

  private static final double COST_OF_UPDATE = 0.6;

  private static final LinkSettings PACED = Subjects.link("min_update_spacing=1s");

  private SpectrumTuning() {}

  /** One environment. The link of every other draw is paced, as over HCI. */
  private record Draw(RandomEnvironment environment, int number) {
    Draw(Family family, int number) {
      this(new RandomEnvironment(family, number), number);
    }

    <C extends Record> Figures run(AfhPolicy<C> policy) {
      LinkSettings settings = number % 2 == 0 ? LinkSettings.DEFAULTS : PACED;
      Case aCase = Subjects.onLink(settings, environment, RandomEnvironment.LENGTH);
      Map<Metric, Double> metrics =
          Evaluator.runUnwatched(aCase, Subjects.policy(policy), number).metrics();
      return new Figures(
          1 - requireNonNull(metrics.get(Metric.PDR)),
          requireNonNull(metrics.get(Metric.MEDIAN_CHANNELS)),
          requireNonNull(metrics.get(Metric.UPDATES_PER_MINUTE)));
    }
  }

  private record Figures(double loss, double channels, double updatesPerMinute) {
    /** A logarithm, so that quiet environments count as much as crowded ones. */
    double cost() {
      double updatesPerEvent =
          updatesPerMinute * LinkSettings.DEFAULTS.interval().toMillis() / 60_000;
      return StrictMath.log(
          loss
              + WORTH_OF_CHANNELS * StrictMath.log(37 / channels)
              + COST_OF_UPDATE * updatesPerEvent);
    }
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared or shared.
  private record Candidate(double[] mutation, double cost) {}

  /**
   * An evolution strategy with mirrored samples, from the shipped values. Each generation meets new
   * draws, and moves to the mean of its better half.
   */
  static void tune() throws ReflectiveOperationException {
    Random random = new Random(1);
    double[] shipped = TunableSpectrum.shipped();
    double[] centre = new double[shipped.length];
    double[] lateMean = new double[shipped.length];
    for (int generation = 0; generation < GENERATIONS; generation++) {
      List<Draw> draws = new ArrayList<>();
      for (Family family : Family.values()) {
        draws.add(new Draw(family, 2 * generation));
        draws.add(new Draw(family, 2 * generation + 1));
      }
      List<Candidate> candidates = new ArrayList<>();
      while (candidates.size() < CANDIDATES) {
        double[] step = Arrays.stream(centre).map(unused -> random.nextGaussian()).toArray();
        for (double scale : new double[] {SPREAD, -SPREAD}) {
          double[] mutation = plus(centre, step, scale);
          TunableSpectrum policy = new TunableSpectrum(mutated(shipped, mutation));
          double cost = draws.stream().mapToDouble(draw -> draw.run(policy).cost()).sum();
          candidates.add(new Candidate(mutation, cost));
        }
      }
      candidates.sort(Comparator.comparingDouble(Candidate::cost));
      centre = new double[shipped.length];
      for (Candidate candidate : candidates.subList(0, CANDIDATES / 2)) {
        centre = plus(centre, candidate.mutation(), 2.0 / CANDIDATES);
      }
      // The centre wanders with the luck of its draws, which a mean takes out.
      if (generation >= GENERATIONS / 2) {
        lateMean = plus(lateMean, centre, 2.0 / GENERATIONS);
      }
      System.err.printf("generation %d of %d:", generation + 1, GENERATIONS);
      Arrays.stream(mutated(shipped, centre)).forEach(value -> System.err.printf(" %.2g", value));
      System.err.println();
    }
    double[] tuned = mutated(shipped, lateMean);
    for (int index = 0; index < tuned.length; index++) {
      String name = TunableSpectrum.names().get(index);
      System.out.printf("%-16s %10.2g -> %.2g%n", name, shipped[index], tuned[index]);
    }
  }

  /** Compares the shipped policy with eAFH on draws that tuning never meets. */
  static void heldOut() {
    System.out.println("Simulated: lost % / channels / updates a minute, of spectrum and of eafh");
    for (Family family : Family.values()) {
      List<Figures> spectrum = new ArrayList<>();
      List<Figures> eafh = new ArrayList<>();
      int worse = 0;
      for (int index = 0; index < HELD_OUT; index++) {
        Draw draw = new Draw(family, FIRST_HELD_OUT + index);
        spectrum.add(draw.run(new SpectrumPolicy()));
        eafh.add(draw.run(new EafhPolicy()));
        worse += spectrum.get(index).loss() > eafh.get(index).loss() + 0.001 ? 1 : 0;
      }
      System.out.printf(
          "%-22s %-22s %-22s 0.1 points behind in %d of %d%n",
          family, means(spectrum), means(eafh), worse, HELD_OUT);
    }
  }

  private static String means(List<Figures> all) {
    return "%.2f / %.1f / %.1f"
        .formatted(
            100 * all.stream().mapToDouble(Figures::loss).sum() / all.size(),
            all.stream().mapToDouble(Figures::channels).sum() / all.size(),
            all.stream().mapToDouble(Figures::updatesPerMinute).sum() / all.size());
  }

  /** A value under 1 is taken for a share, and stays one. */
  private static double[] mutated(double[] values, double[] mutation) {
    double[] result = new double[values.length];
    for (int index = 0; index < values.length; index++) {
      double scaled = values[index] * StrictMath.exp(mutation[index]);
      result[index] = values[index] < 1 ? scaled / (scaled + 1 - values[index]) : scaled;
    }
    return result;
  }

  private static double[] plus(double[] start, double[] step, double scale) {
    double[] sum = new double[start.length];
    Arrays.setAll(sum, index -> start[index] + scale * step[index]);
    return sum;
  }
}
