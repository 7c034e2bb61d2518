package dev.afh.firmware.nordic;

import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.firmware.hci.ControllerVersion;
import dev.afh.firmware.hci.Packet;
import dev.afh.firmware.hci.Vendor;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NordicTest {
  @Test
  void theSpacingAndTheLengthOfEventsAreInMicroseconds() {
    assertThat(EventSchedule.commands(Duration.ofMillis(5)))
        .map(Packet::toString)
        .containsExactly("01 12 FD 04 88 13 00 00", "01 05 FD 04 88 13 00 00");
  }

  @Test
  void zephyrsOwnControllerCannotBeBuiltWithASurvey() {
    Vendor zephyr = Nordic.VENDOR.forController(new ControllerVersion(0, 0x05F1, 0xFFFF));
    assertThat(zephyr.surveys(Duration.ofSeconds(1)).refusal().apply(0x01))
        .contains("Zephyr's own controller has no energy survey")
        .doesNotContain("CONFIG_");
    assertThat(zephyr.remedy(Vendor.Fault.UNREADABLE_REPORTS))
        .contains("CONFIG_AFH_CONTROLLER_REPORTS=y");
  }

  @ParameterizedTest
  @CsvSource({"0x0006, 7500", "0x0D00, 4160000", "0x0D01, 1000", "0x0D07, 7000", "0x0D08, 4170000"})
  void lowLatencyIntervalsAreInMilliseconds(int field, long micros) {
    assertThat(Nordic.VENDOR.intervalMicros(field)).isEqualTo(micros);
  }
}
