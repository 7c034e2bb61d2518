package dev.afh.firmware.hci;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/** What a controller sends, decoded. */
public sealed interface Event {

  /** Command Complete or Command Status. {@code results} are what follows the status. */
  record CommandResult(int opcode, int status, Fields results) implements Event {}

  /** LE Connection Complete: plain, or enhanced in either version. */
  record ConnectionComplete(
      int status, int handle, Address peer, Duration interval, int latency, boolean isCentral)
      implements Event {}

  /**
   * LE Connection Update Complete, LE Subrate Change or LE Connection Rate Change.
   *
   * @param interval empty if the event does not give it
   * @param subrateFactor empty if the event does not give it
   */
  record ParameterChange(
      int status, int handle, Optional<Duration> interval, OptionalInt subrateFactor, int latency)
      implements Event {}

  record DisconnectionComplete(int status, int handle, int reason) implements Event {}

  record CompletedPackets(Map<Integer, Integer> countsByHandle) implements Event {}

  record AdvertisingReport(List<Advertiser> advertisers) implements Event {}

  /**
   * A vendor's report of one connection event.
   *
   * @param naks empty if the firmware does not count them
   */
  record QosReport(
      int handle,
      int counter,
      int channel,
      int crcOk,
      int crcErrors,
      OptionalInt naks,
      boolean rxTimeout)
      implements Event {
    /** Each packet of the central is followed by one reception: intact, corrupt or absent. */
    public int transmitted() {
      return crcOk + crcErrors + (rxTimeout ? 1 : 0);
    }

    /** Clamped, as no source confirms that the refusals are among the intact packets. */
    public int acknowledged() {
      return Math.max(0, crcOk - naks.orElse(0));
    }
  }

  /** An energy survey, with one reading for each data channel. */
  record SurveyReport(List<Integer> energyDbm) implements Event {}

  /** The firmware has hit an assertion, and hangs until a hardware reset. */
  record ControllerAssert(String file, int line) implements Event {
    public String describe(Vendor vendor) {
      return "the controller hit an assertion at "
          + file
          + ":"
          + line
          + ", and hangs until it is reset; "
          + vendor.remedy(Vendor.Fault.ASSERTION);
    }
  }

  record HardwareError(int code) implements Event {
    public String describe() {
      return "the controller reports hardware error "
          + code
          + "; if this goes on, check the cable and its power";
    }
  }

  record AclData(Packet packet) implements Event {}

  /** An event that a minimal central has no use for. */
  record Other() implements Event {}

  /** An event that is too short, or holds impossible values. */
  record Malformed() implements Event {}
}
