package dev.afh.spectrum;

import static dev.afh.spectrum.TestLink.QUIET;
import static dev.afh.spectrum.TestLink.loss;
import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.api.ChannelMap;
import java.time.Duration;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the policy makes of each kind of interference. Figures are means over the seeds. */
class InferenceTest {
  private static final int SEEDS = 10;
  private static final ChannelMap WIFI = ChannelMap.range(12, 21);

  @Test
  void dropsABandForFewerLossesThanItHasChannels() {
    double lost = 0;
    double left = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      TestLink link = new TestLink(seed);
      link.run(1000, QUIET);
      link.run(150, loss(WIFI, 0.6));
      lost += link.lost;
      left += link.active.intersection(WIFI).size();
    }
    assertThat(lost / SEEDS).isLessThan(WIFI.size());
    assertThat(left / SEEDS).isLessThan(1.5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      0-8                         | 0.8
      15-19                       | 0.4
      5-28                        | 0.5
      0-8,24-33                   | 0.5
      36                          | 0.3
      4-5,21-22,33-34             | 0.3
      1,4,8,11,15,19,23,27,30,35  | 0.6
      10-25                       | 1
      """)
  void settlesOnTheCleanChannels(String ranges, double loss) {
    ChannelMap hit = ChannelMap.parse(ranges);
    double lost = 0;
    double channels = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      TestLink link = new TestLink(seed);
      link.run(5000, loss(hit, loss));
      link.lost = 0;
      channels += link.run(10_000, loss(hit, loss));
      lost += link.lost;
    }
    assertThat(lost / SEEDS / 10_000).isLessThan(0.004);
    assertThat(channels / SEEDS).isGreaterThan(37 - hit.size() - 1.5);
  }

  @Test
  void takesABandBackInAFewUpdates() {
    double channels = 0;
    double updates = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      TestLink link = new TestLink(seed);
      link.run(1500, loss(WIFI, 0.6));
      link.updates = 0;
      link.run(3000, QUIET);
      channels += link.active.size();
      updates += link.updates;
    }
    // The band leaves 27. A few of its channels may trail behind the rest.
    assertThat(channels / SEEDS).isGreaterThan(33);
    assertThat(updates / SEEDS).isLessThan(5);
  }

  @ParameterizedTest
  @CsvSource({"0.03", "0.3"})
  void keepsItsChannelsUnderEvenLoss(double loss) {
    double channels = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      channels += new TestLink(seed).run(10_000, channel -> loss);
    }
    assertThat(channels / SEEDS).isGreaterThan(33);
  }

  @Test
  void findsABandAboveHeavyEvenLoss() {
    double left = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      TestLink link = new TestLink(seed);
      link.run(10_000, channel -> 0.2);
      link.run(1500, channel -> WIFI.contains(channel) ? 0.7 : 0.2);
      left += link.active.intersection(WIFI).size();
    }
    assertThat(left / SEEDS).isLessThan(2);
  }

  @Test
  void followsADriftingNotch() {
    TestLink link = new TestLink(1);
    double channels = 0;
    for (int first = 0; first < 33; first++) {
      channels += link.run(500, loss(ChannelMap.range(first, first + 4), 0.7));
    }
    // The full map would lose 9.5%.
    assertThat(link.lost / (33 * 500.0)).isLessThan(0.02);
    // Without taking channels back, it would average 16.
    assertThat(channels / 33).isGreaterThan(23);
  }

  @Test
  void ignoresBlackouts() {
    TestLink link = new TestLink(1);
    for (int blackout = 0; blackout < 30; blackout++) {
      link.run(300, QUIET);
      link.run(8 + blackout, channel -> 1);
    }
    assertThat(link.updates).isZero();
  }

  @Test
  void leavesAMapThatIsJammedWhole() {
    TestLink link = new TestLink(1);
    link.run(1000, loss(ChannelMap.range(0, 20), 0.9));
    IntToDoubleFunction moved = loss(ChannelMap.range(18, 36), 1);
    link.run(1000, moved);
    link.lost = 0;
    link.run(1000, moved);
    assertThat(link.lost).isLessThan(30);
  }

  @Test
  void keepsAChannelWithinTheTolerance() {
    IntToDoubleFunction weak = loss(WIFI, 0.12);
    assertThat(link(new SpectrumSettings(0.03, 1)).run(10_000, weak)).isLessThan(30);
    assertThat(link(new SpectrumSettings(0.3, 1)).run(10_000, weak)).isGreaterThan(36);
  }

  @Test
  void updatesLessWhenUpdatesCostMore() {
    TestLink cheap = link(new SpectrumSettings(0.03, 0.2));
    TestLink dear = link(new SpectrumSettings(0.03, 20));
    for (int first = 0; first < 28; first += 3) {
      cheap.run(1500, loss(ChannelMap.range(first, first + 9), 0.4));
      dear.run(1500, loss(ChannelMap.range(first, first + 9), 0.4));
    }
    assertThat(dear.updates).isLessThan(cheap.updates / 2);
  }

  private static TestLink link(SpectrumSettings settings) {
    return new TestLink(settings, TestLink.context(6, ChannelMap.ALL, Duration.ofMillis(20), 1), 1);
  }
}
