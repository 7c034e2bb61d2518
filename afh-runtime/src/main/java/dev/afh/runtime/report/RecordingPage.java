package dev.afh.runtime.report;

import com.google.common.primitives.Ints;
import dev.afh.api.ChannelMap;
import dev.afh.api.Durations;
import dev.afh.io.Json;
import dev.afh.io.Text;
import dev.afh.runtime.result.Raster;
import dev.afh.runtime.result.RecordingResult;
import dev.afh.runtime.result.Version;
import dev.afh.runtime.settings.WifiChannels;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The page of {@code trace info}. */
public final class RecordingPage {
  private static final HtmlPage PAGE = new HtmlPage("recording.html", List.of("recording.js"));

  private RecordingPage() {}

  public static void write(RecordingResult result, Writer out) throws IOException {
    String name = Text.printable(result.name());
    PAGE.write(
        "Recording of a Bluetooth LE link",
        Map.of(
            "name", name,
            "headline", result.headline(),
            "findings", result.findings(),
            "facts",
                result.facts().stream()
                    .map(row -> Map.of("label", row.label(), "text", Text.printable(row.text())))
                    .toList(),
            "hasMaps", result.picture().hasMaps(),
            "version", Version.CURRENT,
            "sha256", result.sha256()),
        charts(result).put("name", name),
        out);
  }

  private static Json charts(RecordingResult result) {
    RecordingResult.Picture picture = result.picture();
    return ChartData.putPicture(new Json(), picture.link())
        .put("kind", "as recorded")
        .put("seconds", Durations.micros(picture.length()) / 1e6)
        .put("intervalSeconds", Durations.micros(picture.interval()) / 1e6)
        .put("interference", Raster.unpack(picture.loss()))
        .put("hasMaps", picture.hasMaps())
        .put("firstTryLosses", picture.firstTryLosses())
        .put(
            "channels",
            IntStream.range(0, ChannelMap.CHANNEL_COUNT)
                .mapToObj(
                    channel ->
                        new Json()
                            .put("mhz", ChannelMap.frequencyMhz(channel))
                            .put("packets", result.channels().get(channel).packets())
                            .put("pdr", result.channels().get(channel).pdr()))
                .toList())
        .put("fixedMap", result.fixedMap().map(map -> Ints.asList(map.channels())))
        .put("wifi", result.wifi().stream().map(RecordingPage::wifi).toList());
  }

  private static Json wifi(RecordingResult.Wifi wifi) {
    int[] covered = WifiChannels.overlap(wifi.channel()).channels();
    return new Json()
        .put("channel", wifi.channel())
        .put("low", covered[0])
        .put("high", covered[covered.length - 1])
        .put(
            "times",
            wifi.times().stream()
                .map(span -> List.of(span.fromMicros() / 1e6, span.untilMicros() / 1e6))
                .toList());
  }
}
