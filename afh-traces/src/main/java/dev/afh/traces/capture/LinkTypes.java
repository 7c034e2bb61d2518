package dev.afh.traces.capture;

import static java.util.stream.Collectors.joining;

import java.util.Set;

/** Names the pcap link types that people capture by mistake for a Bluetooth LE link. */
final class LinkTypes {
  private static final int MAX_LISTED = 5;

  private LinkTypes() {}

  /** What a capture holds that has only these link types, none of which afh reads. */
  static String describe(Set<Integer> linkTypes) {
    String kinds =
        linkTypes.stream()
            .map(LinkTypes::kind)
            .filter(kind -> !kind.isEmpty())
            .distinct()
            .collect(joining(" and "));
    return "packets of link type "
        + linkTypes.stream().limit(MAX_LISTED).map(String::valueOf).collect(joining(", "))
        + (kinds.isEmpty() ? "" : "; that is " + kinds)
        + "; capture the link with the nRF Sniffer, Sniffle (link type 256), Ubertooth or TI's Packet Sniffer";
  }

  private static String kind(int linkType) {
    return switch (linkType) {
      case 0, 1, 101, 113, 228, 276 -> "network traffic";
      case 105, 119, 127 -> "Wi-Fi";
      case 186, 189, 220, 249, 266, 288 -> "USB traffic";
      case 192 -> "PPI without Ubertooth's field for Bluetooth LE";
      case 195, 215, 230, 283 -> "IEEE 802.15.4, as in Zigbee and Thread";
      case 251 -> "the LE link layer without its channel";
      case 255 -> "Bluetooth Classic";
      default -> "";
    };
  }
}
