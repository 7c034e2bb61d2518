package dev.afh.spectrum;

import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.api.ChannelMap;
import dev.afh.api.LinkContext;
import dev.afh.api.LinkParameters;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class NewIntervalTest {
  private static final Duration SHORT = Duration.ofNanos(7_500_000);
  private static final Duration LONG = Duration.ofMillis(60);

  private record Timing(Duration interval, int peripheralLatency, int subrateFactor)
      implements LinkParameters {}

  @Test
  void itDecidesAsIfItHadStartedOnTheSubratedInterval() {
    List<ChannelMap> onShort = maps(SHORT, new Timing(SHORT, 0, 1));
    List<ChannelMap> onLong = maps(LONG, new Timing(LONG, 0, 1));

    assertThat(onShort).isNotEqualTo(onLong);
    assertThat(maps(LONG, new Timing(SHORT, 0, 1))).isEqualTo(onShort);
    assertThat(maps(SHORT, new Timing(SHORT, 0, 8))).isEqualTo(onLong);
  }

  private static List<ChannelMap> maps(Duration first, LinkParameters told) {
    LinkContext context =
        new LinkContext(6, ChannelMap.ALL, first, Duration.ofSeconds(1), new Random(1));
    TestLink link = new TestLink(SpectrumSettings.DEFAULTS, context, 1);
    link.selector.onParameters(told);
    List<ChannelMap> maps = new ArrayList<>();
    for (int i = 0; i < 500; i++) {
      link.run(20, TestLink.loss(ChannelMap.range(11, 20), 0.8));
      maps.add(link.active);
    }
    return maps;
  }
}
