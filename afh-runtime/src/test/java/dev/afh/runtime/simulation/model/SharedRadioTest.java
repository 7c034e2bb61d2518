package dev.afh.runtime.simulation.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.api.ChannelMap;
import dev.afh.api.ChannelSelector;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.LinkContext;
import dev.afh.runtime.Fixtures;
import dev.afh.runtime.central.Central;
import dev.afh.runtime.central.PolicyCalls;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.simulation.Air;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SharedRadioTest {
  private static final ChannelMap LEARNED = ChannelMap.parse("0-19");

  /** The second link starts 12 s after the first has ended. Jamming ends the first by a drop. */
  @ParameterizedTest
  @CsvSource({"13s, 0, 20, 1", "11s, 0, 37, 2", "13s, 1, 37, 2"})
  void theNextLinkStartsOnWhatWasLearnedBeforeAHangUp(
      String rememberFor, int loss, int channels, int selectors, @TempDir Path folder)
      throws IOException {
    LinkSettings link = Fixtures.link("{model: packet, remember_for: " + rememberFor + "}");
    Air clean =
        Fixtures.scenario(folder, "{duration: 1m, background_loss: 0, interferers: []}").open(1);
    Air jammed =
        Fixtures.scenario(
                folder,
                "{duration: 1m, background_loss: 0, interferers: [{type: all_channels, loss: "
                    + loss
                    + ", from: 1s}]}")
            .open(1);
    SharedRadio radio = new SharedRadio(link);
    radio.add("first", link, jammed, Duration.ZERO, Duration.ofSeconds(8), 1);
    radio.add("second", link, clean, Duration.ofSeconds(20), Duration.ofSeconds(1), 1);
    List<LinkContext> started = new ArrayList<>();
    ChannelSelector selector =
        new ChannelSelector() {
          @Override
          public ChannelMap onEvent(ConnectionEvent event) {
            return LEARNED;
          }

          @Override
          public boolean onHangUp() {
            return true;
          }
        };
    Central central =
        new Central(
            link,
            radio,
            context -> {
              started.add(context);
              return selector;
            },
            1,
            PolicyCalls.UNWATCHED);
    radio.start(central::accept);
    assertThat(radio.advance(Integer.MAX_VALUE)).isFalse();
    assertThat(central.peers().get("second").score().usage().mapSize(1)).isEqualTo(channels);
    assertThat(started).hasSize(selectors);
  }
}
