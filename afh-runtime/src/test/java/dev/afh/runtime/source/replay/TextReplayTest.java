package dev.afh.runtime.source.replay;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.result.ReplayFit;
import dev.afh.traces.Recording;
import dev.afh.traces.Texts;
import dev.afh.traces.Trace;
import dev.afh.traces.TraceSummary;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What replay makes of a text trace that leaves something unsaid. */
class TextReplayTest {
  private final Texts texts;

  TextReplayTest(@TempDir Path folder) {
    texts = new Texts(folder);
  }

  @Test
  void aLogWithoutLossIsNoProofOfAGoodLink() throws IOException {
    String line = "e: EVENT c: CHANNEL m: 0x1fffffffff p: 1\n";
    Trace trace =
        texts.read(
            IntStream.range(0, 1000).mapToObj(event -> Texts.line(line, event)).collect(joining()));
    assertThat(texts.warnings).anyMatch(warning -> warning.contains("also if that is a NAK"));
    assertThat(Fitness.of(trace, new Replay(trace.recording())).rating())
        .isEqualTo(ReplayFit.Rating.POOR);
    assertThat(TraceSummary.of(trace.recording()).firstTries().pdr()).isEmpty();
  }

  @Test
  void blankFirstMapsAreNotEmptyOnes() throws IOException {
    Recording recording =
        texts
            .read(
                "event,interval_ms,channel,acked,map\n"
                    + Texts.lines(
                        event ->
                            Texts.line("EVENT,30,CHANNEL,GOOD,", event)
                                + (event < 2 ? "" : "1fffffffff")))
            .recording();
    assertThat(RecordedLink.metrics(recording, recording.timeline().length()))
        .containsEntry(Metric.MIN_CHANNELS, 37.0);
  }
}
