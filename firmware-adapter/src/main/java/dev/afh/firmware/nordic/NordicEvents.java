package dev.afh.firmware.nordic;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.afh.api.ChannelMap;
import dev.afh.api.EnergySurvey;
import dev.afh.firmware.hci.Bytes;
import dev.afh.firmware.hci.Event;
import dev.afh.firmware.hci.EventCode;
import dev.afh.firmware.hci.Fields;
import dev.afh.firmware.hci.Packet;
import java.util.OptionalInt;
import java.util.stream.Stream;

/** The layouts of Nordic's vendor events, read by a host and written by the virtual board. */
public final class NordicEvents {
  static final int QOS_REPORT = 0x80;
  static final int SURVEY_REPORT = 0x81;
  static final int ASSERTION = 0xAA;

  /** The lengths of the QoS report, less its subevent code, since and before SDK 2.0. */
  private static final int QOS_LENGTH = 12;

  private static final int LEGACY_QOS_LENGTH = 9;
  private static final int ADVERTISING_CHANNELS = 3;

  private NordicEvents() {}

  /** A report that counts no NAKs gets the layout of SDKs before 2.0. */
  public static Packet encode(Event.QosReport report) {
    Bytes fields =
        new Bytes()
            .octet(QOS_REPORT)
            .twoOctets(report.handle())
            .twoOctets(report.counter())
            .octet(report.channel())
            .twoOctets(report.crcOk());
    report
        .naks()
        .ifPresentOrElse(
            naks -> fields.twoOctets(report.crcErrors()).twoOctets(naks),
            () -> fields.octet(report.crcErrors()));
    return Packet.event(EventCode.VENDOR, fields.octet(report.rxTimeout() ? 1 : 0).toArray());
  }

  public static Packet encode(EnergySurvey survey) {
    Bytes fields = new Bytes().octet(SURVEY_REPORT);
    for (int channel = 0; channel < ChannelMap.CHANNEL_COUNT + ADVERTISING_CHANNELS; channel++) {
      fields.octet(
          channel < ChannelMap.CHANNEL_COUNT
              ? survey.energyDbm(channel).orElse(EnergySurvey.NOT_MEASURED)
              : EnergySurvey.NOT_MEASURED);
    }
    return Packet.event(EventCode.VENDOR, fields.toArray());
  }

  static Event decode(Fields fields) {
    return switch (fields.octet()) {
      case QOS_REPORT -> qosReport(fields);
      case SURVEY_REPORT ->
          new Event.SurveyReport(
              Stream.generate(fields::signedOctet).limit(ChannelMap.CHANNEL_COUNT).toList());
      case ASSERTION ->
          new Event.ControllerAssert(
              new String(fields.octets(fields.remaining() - 5), UTF_8),
              fields.skip(1).fourOctets());
      default -> new Event.Other();
    };
  }

  private static Event qosReport(Fields fields) {
    int length = fields.remaining();
    if (length != QOS_LENGTH && length != LEGACY_QOS_LENGTH) {
      return new Event.Malformed();
    }
    boolean isLegacy = length == LEGACY_QOS_LENGTH;
    Event.QosReport report =
        new Event.QosReport(
            fields.handle(),
            fields.twoOctets(),
            fields.octet(),
            fields.twoOctets(),
            isLegacy ? fields.octet() : fields.twoOctets(),
            isLegacy ? OptionalInt.empty() : OptionalInt.of(fields.twoOctets()),
            (isLegacy ? fields.octet() : fields.octet() & 1) != 0);
    // Not even the longest event has room for more packets than this.
    return report.channel() < ChannelMap.CHANNEL_COUNT && report.transmitted() < 10_000
        ? report
        : new Event.Malformed();
  }
}
