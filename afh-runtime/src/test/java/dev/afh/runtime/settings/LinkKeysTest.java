package dev.afh.runtime.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.afh.io.InputException;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Node;
import dev.afh.io.settings.Setting;
import dev.afh.io.settings.Values;
import dev.afh.runtime.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LinkKeysTest {
  @Test
  void theOnePacketLinkHasOnlyTheKeysOfTheFirstRelease() {
    assertThat(LinkKeys.values(Fixtures.link("model: event")).keySet())
        .containsExactly(
            "interval",
            "channel_selection",
            "min_channels",
            "update_notice",
            "min_update_spacing",
            "supervision_timeout",
            "blocked_channels",
            "blocked_wifi_channels",
            "survey_interval");
  }

  @Test
  void everyKeyChoosesThePacketModelAndIsSpelledAsItWasGiven() {
    Mapping keys =
        Fixtures.yaml(
            """
            {phy: coded-s2, payload_bytes: 20, send_every: 1s, queue_packets: 3, sender: peripheral,
             max_packets_per_event: 2, event_length: 5ms, peripheral_latency: 4,
             policy_samples: first_try, anchor_offset: 2ms, reserved_length: 3ms, measured_phy: 2M, measured_payload_bytes: 27,
             assumed_burst: 1ms}""");
    assertThat(keys.entries().stream().map(Node::name)).containsExactlyElementsOf(LinkKeys.PACKET);
    for (Node key : keys.entries()) {
      LinkSettings link = LinkKeys.read(Mapping.empty("link", keys.place()).with(key));
      assertThat(Setting.text(LinkKeys.values(link).get(key.name()))).isEqualTo(Values.text(key));
      assertThat(LinkKeys.values(link)).containsEntry("model", "packet");
    }
    LinkSettings all = LinkKeys.read(keys);
    assertThat(LinkKeys.override(all, Fixtures.yaml("min_channels: 7")).packets())
        .isEqualTo(all.packets());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      model: event, phy: 2M                   | phy needs the packet model
      phy: 3M                                 | 1M, 2M, coded-s2, coded-s8
      packets: {}                             | key 'packets'
      scaling: {}                             | key 'scaling'
      payload_bytes: 252                      | payload_bytes must be a whole number from 0 to 251, not '252'
      event_length: 5s                        | event_length must be from 0.001ms to 4s, not 5s
      send_every: null                        | send_every must be a duration, such as 20ms or 10m, not empty
      payload_bytes: 251, interval: 1ms       | with 251 bytes takes 2.468ms, which does not fit into the interval of 1ms
      phy: 2M, interval: 375us                | with a map update takes 0.42ms
      payload_bytes: 251, event_length: 2ms   | raise link.event_length, or lower link.payload_bytes
      peripheral_latency: 99                  | more than 2 × (1 + peripheral_latency) intervals (4s)
      """)
  void whatCannotRunIsRefused(String keys, String message) {
    assertThatThrownBy(() -> Fixtures.link("{" + keys + "}"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("test.yaml:1: ")
        .hasMessageContaining(message);
  }
}
