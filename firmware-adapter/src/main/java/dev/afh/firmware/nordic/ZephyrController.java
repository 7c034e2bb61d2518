package dev.afh.firmware.nordic;

import dev.afh.firmware.hci.Hci;
import dev.afh.firmware.hci.Status;
import java.time.Duration;
import java.util.Optional;

/**
 * Zephyr's own controller. With afh's module it has Nordic's QoS report, but neither the energy
 * survey nor the commands that schedule events.
 */
final class ZephyrController extends Nordic {
  /** The Linux Foundation. */
  static final int COMPANY = 0x05F1;

  /** It reserves one exchange for each link, which takes about this long with 27-byte packets. */
  private static final Duration LEAST_RESERVATION = Duration.ofNanos(1_250_000);

  private static final String BUILD =
      "build hci_uart with afh's module and CONFIG_AFH_CONTROLLER_REPORTS=y (docs/hardware.md)";

  @Override
  public ReportSwitch qosReports() {
    return super.qosReports()
        .withRefusal(
            status ->
                "the firmware has no QoS reports (%s); %s"
                    .formatted(Status.describe(status), BUILD));
  }

  @Override
  public ReportSwitch surveys(Duration interval) {
    return super.surveys(interval)
        .withRefusal(
            status ->
                "Zephyr's own controller has no energy survey, which the policy needs; choose another policy, or use Nordic's SoftDevice Controller (docs/hardware.md)");
  }

  @Override
  public Optional<String> shareInterval(Hci hci, int links, Duration interval) {
    return EventSchedule.crowding(links, LEAST_RESERVATION, interval, " or more");
  }

  @Override
  public void unshareInterval(Hci hci, int links, Duration interval) {
    // Nothing was set.
  }

  @Override
  public String remedy(Fault fault) {
    return fault == Fault.UNREADABLE_REPORTS ? BUILD : super.remedy(fault);
  }
}
