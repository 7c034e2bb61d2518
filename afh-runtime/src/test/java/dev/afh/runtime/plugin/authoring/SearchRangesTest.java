package dev.afh.runtime.plugin.authoring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.afh.api.AfhPolicy;
import dev.afh.api.ChannelSelector;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.LinkContext;
import dev.afh.api.Range;
import dev.afh.api.Require;
import dev.afh.runtime.central.PolicyFailure;
import dev.afh.runtime.plugin.InstalledPolicy;
import dev.afh.runtime.plugin.PluginOrigin;
import dev.afh.runtime.plugin.Watchdog;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class SearchRangesTest {
  record Sound(
      @Range(min = "-5", max = "5") int offset,
      @Range(min = "0.01", max = "1", logarithmic = true) double share,
      @Range(min = "900ms", max = "1m", internal = true) Duration pause) {}

  record Reversed(@Range(min = "1m", max = "2s") Duration pause) {}

  record FromZero(@Range(min = "0", max = "1", logarithmic = true) double share) {}

  record WithoutUnit(@Range(min = "1", max = "60") Duration pause) {}

  record Fraction(@Range(min = "0.5", max = "9") int count) {}

  record Truth(@Range(min = "false", max = "true") boolean isOn) {}

  record Refused(@Range(min = "1", max = "99") int count) {
    Refused {
      Require.between("count", count, 1, 37);
    }
  }

  private record Policy<C extends Record>(String id, String description, C defaults)
      implements AfhPolicy<C> {
    @Override
    public ChannelSelector start(C settings, LinkContext link) {
      return ConnectionEvent::activeMap;
    }
  }

  static Stream<Arguments> senseless() {
    return Stream.of(
        Arguments.of(new Reversed(Duration.ZERO), "of pause is empty"),
        Arguments.of(new FromZero(1), "of share is logarithmic; put its min above 0"),
        Arguments.of(new WithoutUnit(Duration.ZERO), "refuses: pause=1: "),
        Arguments.of(new Fraction(1), "refuses: count=0.5: "),
        Arguments.of(new Truth(true), "of is_on cannot be searched"),
        Arguments.of(new Refused(1), "refuses: count=99: "));
  }

  @Test
  void numbersAndDurationsCanHaveRanges() {
    assertThat(check(new Sound(0, 1, Duration.ZERO))).isEqualTo("3 ranges");
  }

  @ParameterizedTest
  @MethodSource("senseless")
  void aSenselessRangeIsNamed(Record settings, String objection) {
    assertThatThrownBy(() -> check(settings))
        .isInstanceOf(PolicyFailure.class)
        .hasMessageContaining(objection);
  }

  private static <C extends Record> String check(C settings) {
    return SearchRanges.check(
        new InstalledPolicy<>(
            new Policy<>("mine", "a test", settings),
            new PluginOrigin(Path.of(""), "", false),
            Watchdog.REAL_TIME));
  }
}
