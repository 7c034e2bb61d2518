package dev.afh.spectrum;

import static dev.afh.spectrum.Evidence.LEVELS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the factored sum to one that lists every shape. */
class ShapeFitTest {
  /** A skirt's weight, and its loss on each channel. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Skirt(double weight, double[] losses) {}

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 9, 18, 30, 36})
  void agreesWithListingEveryShape(int anchor) {
    Random random = new Random(anchor);
    Evidence evidence = new Evidence();
    for (int packet = 0; packet < 20 + 10 * anchor; packet++) {
      int channel = random.nextInt(37);
      if (random.nextDouble() < 0.7 - 0.1 * Math.abs(channel - anchor)) {
        evidence.addLoss(channel, 0.01);
      } else {
        evidence.addDelivery(channel);
      }
    }
    Profile profile = new Profile();
    new ShapeFit().fit(evidence, anchor, profile);

    double[] expected = listEveryShape(evidence, anchor);
    for (int channel = 0; channel < 37; channel++) {
      assertThat(profile.loss(channel)).isCloseTo(expected[channel], within(0.001));
    }
  }

  private static double[] listEveryShape(Evidence evidence, int anchor) {
    double[] sums = new double[37];
    double total = 0;
    for (int level = 0; level < LEVELS; level++) {
      for (int first = -ShapePrior.OVERHANG; first <= anchor; first++) {
        for (int last = anchor; last < 37 + ShapePrior.OVERHANG; last++) {
          double plateau = ShapePrior.level(level) * ShapePrior.width(last - first + 1);
          for (int channel = Math.max(first, 0); channel <= Math.min(last, 36); channel++) {
            plateau *= evidence.ratio(channel, level);
          }
          List<Skirt> above = skirts(evidence, last + 1, 1, level);
          for (Skirt lower : skirts(evidence, first - 1, -1, level)) {
            for (Skirt upper : above) {
              double weight = plateau * lower.weight() * upper.weight();
              total += weight;
              for (int channel = 0; channel < 37; channel++) {
                double flat = channel >= first && channel <= last ? Evidence.loss(level) : 0;
                sums[channel] +=
                    weight * (flat + lower.losses()[channel] + upper.losses()[channel]);
              }
            }
          }
        }
      }
    }
    for (int channel = 0; channel < 37; channel++) {
      sums[channel] /= total;
    }
    return sums;
  }

  /** Every skirt that can start on the channel, beside one at the level {@code from}. */
  private static List<Skirt> skirts(Evidence evidence, int channel, int direction, int from) {
    if (!Evidence.isChannel(channel)) {
      return List.of(new Skirt(1, new double[37]));
    }
    List<Skirt> skirts = new ArrayList<>();
    skirts.add(new Skirt(ShapePrior.end(from), new double[37]));
    for (int to = from + 1; to < LEVELS; to++) {
      for (Skirt rest : skirts(evidence, channel + direction, direction, to)) {
        rest.losses()[channel] = Evidence.loss(to);
        double weight = ShapePrior.fall(from, to) * evidence.ratio(channel, to) * rest.weight();
        skirts.add(new Skirt(weight, rest.losses()));
      }
    }
    return skirts;
  }
}
