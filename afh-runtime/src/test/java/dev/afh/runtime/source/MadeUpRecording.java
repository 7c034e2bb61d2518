package dev.afh.runtime.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.afh.api.ChannelMap;
import dev.afh.runtime.Fixtures;
import dev.afh.runtime.simulation.Air;
import dev.afh.traces.Trace;
import dev.afh.traces.TraceFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Random;
import java.util.function.IntFunction;

/** A recording of a scenario, by a link that hops at random over some channels. */
public final class MadeUpRecording {
  private MadeUpRecording() {}

  /** At 20 ms. {@code maps} gives the channels that each event may use: none, for a hole. */
  public static Trace of(Path folder, String interferers, int events, IntFunction<ChannelMap> maps)
      throws IOException {
    Air air = Fixtures.scenario(folder, "interferers: [" + interferers + "]").open(1);
    Random random = new Random(events);
    StringBuilder text = new StringBuilder("time_ms,event,channel,acked,crc_errors\n");
    for (int event = 0; event < events; event++) {
      int[] used = maps.apply(event).channels();
      if (used.length > 0) {
        int channel = used[random.nextInt(used.length)];
        boolean isLost = random.nextDouble() < air.loss(channel, event * 20_000L);
        text.append(20L * event)
            .append(',')
            .append(event)
            .append(',')
            .append(channel)
            .append(isLost ? ",0,1\n" : ",1,0\n");
      }
    }
    return TraceFiles.read(folder, text.toString().getBytes(UTF_8), null, Fixtures.NO_WARNINGS);
  }

  public static Trace of(Path folder, String interferers, int events) throws IOException {
    return of(folder, interferers, events, event -> ChannelMap.ALL);
  }
}
