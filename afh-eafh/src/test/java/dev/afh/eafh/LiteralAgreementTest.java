package dev.afh.eafh;

import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.api.ChannelMap;
import dev.afh.api.ChannelSelector;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.LinkContext;
import dev.afh.eafh.EafhSettings.Inclusion;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The selector and the transcription see the same random stream and must agree after each event.
 */
class LiteralAgreementTest {
  static IntStream seeds() {
    return IntStream.range(0, 60);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void decidesAsTheLiteralAlgorithmDoes(int seed) {
    Random random = new Random(seed);
    EafhSettings settings = settings(seed, random);
    ChannelMap allowed =
        seed % 3 == 0 ? ChannelMap.ALL.minus(ChannelMap.range(seed % 20, 20)) : ChannelMap.ALL;
    LinkContext link =
        new LinkContext(
            2 + random.nextInt(14), allowed, Duration.ofMillis(20), Duration.ZERO, random);
    ChannelSelector selector = new EafhPolicy().start(settings, link);
    ChannelSelector literal = new LiteralEafh(settings, link);

    // Hopping lags the decisions by seven events, so that dropped channels are still heard.
    Deque<ChannelMap> pipeline = new ArrayDeque<>(Collections.nCopies(7, allowed));
    double[] loss = new double[37];
    long time = 0;
    int changes = 0;
    for (int i = 0; i < 8000; i++) {
      if (i % 500 == 0) {
        int first = random.nextInt(30);
        Arrays.fill(loss, random.nextInt(5) == 0 ? 0.3 : 0.01);
        Arrays.fill(loss, first, Math.min(37, first + 1 + random.nextInt(20)), random.nextDouble());
      }
      time += 20_000L * (random.nextInt(100) == 0 ? 1 + random.nextInt(500) : 1);
      ChannelMap active = pipeline.remove();
      int channel = active.channels()[random.nextInt(active.size())];
      int transmitted = random.nextInt(10) == 0 ? random.nextInt(6) : 1;
      int acknowledged =
          (int) random.doubles(transmitted).filter(draw -> draw >= loss[channel]).count();
      ConnectionEvent event = new ConnectionEvent(channel, time, transmitted, acknowledged, active);

      ChannelMap expected = literal.onEvent(event);
      assertThat(selector.onEvent(event)).as("event %d with %s", i, settings).isEqualTo(expected);
      changes += expected.equals(pipeline.getLast()) ? 0 : 1;
      pipeline.add(expected);
    }
    assertThat(changes).as("the stream exercises the algorithm").isGreaterThan(5);
  }

  private static EafhSettings settings(int seed, Random random) {
    if (seed < 18) {
      return List.of(EafhSettings.PAPER, EafhSettings.DCOSS, EafhSettings.FIRMWARE).get(seed / 6);
    }
    return new EafhSettings(
        2 + random.nextInt(30),
        1 + random.nextInt(80),
        0.5 + 0.05 * random.nextInt(11),
        Duration.ofMillis(20L * (1 + random.nextInt(100))),
        random.nextInt(4),
        0.5 * (1 + random.nextInt(4)),
        2 + random.nextInt(12),
        seed % 2 == 0 ? Inclusion.UNCERTAINTY : List.of(Inclusion.values()).get(seed % 3),
        Duration.ofSeconds(1 + random.nextInt(10)));
  }
}
