package dev.afh.runtime.result;

import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.api.ChannelMap;
import dev.afh.api.ConnectionEvent;
import org.junit.jupiter.api.Test;

class RunPictureTest {
  @Test
  void nothingIsExcludedBeforeTheFirstEventAndAStepWithoutEventsStaysAsItWas() {
    RunPicture.Builder builder = new RunPicture.Builder(new Steps(3, 3000));
    builder.add(new ConnectionEvent(5, 1500, 1, 1, ChannelMap.range(2, 36)));
    assertThat(Raster.unpack(builder.picture().excluded())).startsWith("AZZ" + "AZZ" + "AAA");
  }
}
