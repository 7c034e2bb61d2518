package dev.afh.runtime.central;

import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.api.ChannelMap;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StandingTest {
  private static final ChannelMap LOWER = ChannelMap.range(0, 17);

  private final Standing standing = new Standing();
  private final Random random = new Random(1);

  /** Events beside a link that loses nothing. Returns in how many of them a condition held. */
  private int run(
      int events,
      ChannelMap wanted,
      ChannelMap sent,
      IntToDoubleFunction loss,
      Predicate<Standing> condition) {
    int[] used = sent.channels();
    int held = 0;
    for (int event = 0; event < events; event++) {
      int channel = used[random.nextInt(used.length)];
      standing.add(channel, random.nextDouble() < loss.applyAsDouble(channel), wanted, sent, 0);
      held += condition.test(standing) ? 1 : 0;
    }
    return held;
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.05, 0.3, 0.9})
  void wishesThatMakeNoDifferenceAreSeldomHeard(double loss) {
    assertThat(run(100_000, LOWER, ChannelMap.ALL, channel -> loss, Standing::isHeard))
        .isLessThan(1000);
  }

  @Test
  void aWishThatIsGrantedInVainWearsOutAndOneThatComesTrueIsHeardAgain() {
    assertThat(run(100, LOWER, LOWER, channel -> 1, Standing::isHeard)).isEqualTo(15);
    run(200, LOWER, ChannelMap.ALL, channel -> channel < 18 ? 0.05 : 0.6, Standing::isHeard);
    assertThat(standing.isProven()).isTrue();
  }

  @Test
  void aLinkThatLosesLittleIsAlwaysHeard() {
    assertThat(run(100_000, LOWER, LOWER, channel -> 0.003, Standing::isHeard)).isEqualTo(100_000);
  }

  @Test
  void aLinkIsNotWeakWhereAllLoseAsMuch() {
    for (int event = 0; event < 1000; event++) {
      standing.add(0, event % 3 == 0, ChannelMap.ALL, LOWER, standing.loss());
      assertThat(event < 10 || standing.isHeard()).isTrue();
    }
    assertThat(standing.isProven() || standing.isOnTrial()).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"0, true", "0.3, false"})
  void aTrialLastsOnlyIfTheOtherChannelsAreBetter(double upperLoss, boolean lasts) {
    run(100, ChannelMap.ALL, LOWER, channel -> 0.3, Standing::isOnTrial);
    assertThat(standing.isOnTrial()).isTrue();
    run(
        1000,
        ChannelMap.ALL,
        ChannelMap.ALL,
        channel -> channel < 18 ? 0.3 : upperLoss,
        Standing::isOnTrial);
    assertThat(standing.isOnTrial()).isEqualTo(lasts);
    run(3000, ChannelMap.ALL, ChannelMap.ALL, channel -> 0, Standing::isOnTrial);
    assertThat(standing.isOnTrial()).as("once nothing is lost").isFalse();
  }
}
