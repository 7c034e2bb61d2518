package dev.afh.traces;

import com.google.common.base.CharMatcher;
import dev.afh.io.Input;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Names the files that people take for a trace, and says what to do next. */
final class ForeignFiles {
  private static final String HCI_ADVICE =
      ", which shows neither channels nor lost packets; capture the link with a sniffer, such as the nRF Sniffer";
  private static final String EXPORT_ADVICE =
      "; give afh the capture itself, from File > Save As, as pcapng";

  private static final int LINES_SEARCHED = 20;

  /** The share of control characters and undecodable bytes above which a file is not text. */
  private static final double MAX_UNPRINTABLE_SHARE = 0.1;

  private static final Predicate<Input> WIRESHARK_CSV =
      line("\"No\\.\",\"|No\\.[,;\\t]Time[,;\\t]Source[,;\\t]");

  private static final List<Kind> KINDS =
      List.of(
          new Kind(
              magic("504b0304|d0cf11e0"),
              "is a zip archive or a spreadsheet; unpack it, or save it as CSV"),
          new Kind(
              magic("377abcaf271c|526172211a07|425a683.314159|04224d18").or(ForeignFiles::isTar),
              "is an archive, or is compressed in a way that afh does not read; unpack it"),
          new Kind(
              magic("89504e47|ffd8ff|47494638|38425053|25504446"),
              "is a picture or a PDF; give afh the capture or log itself"),
          new Kind(
              ForeignFiles::isPacketLogger, "is an HCI log of Apple's PacketLogger" + HCI_ADVICE),
          new Kind(
              extension(".btt", ".bttrp", ".cfa", ".cfax", ".frm"),
              "is by its name an Ellisys or Frontline capture; export its LE link-layer packets from that program, as pcap or pcapng with their channels (link type 256)"),
          new Kind(
              extension(".psd").and(ForeignFiles::isBinary),
              "is by its name from TI's Packet Sniffer, but lacks the 271-byte records of Bluetooth LE; capture again with that protocol chosen"),
          new Kind(
              line(
                  "No\\.[,;\\t]Time[,;\\t]|(?:[^ ]{0,200}[,;\\t])?\"?(frame\\.time\\w*|nordic_ble\\.\\w+|btle\\.\\w+)\"?[,;\\t]"),
              "is Wireshark's CSV export" + EXPORT_ADVICE),
          new Kind(
              line("(?=.*[,;\\t]\"?Info\\b)(.*[,;\\t])?\"?(Source|Protocol)\"?[,;\\t]"),
              "is Wireshark's CSV export" + EXPORT_ADVICE),
          new Kind(
              line("\\s*\"_index\": \"packets-|\\{\"index\":\\{\"_index\":\"packets-"),
              "is Wireshark's JSON export" + EXPORT_ADVICE),
          new Kind(
              line(
                  "<p[ds]ml |No\\. +Time +|Frame \\d+: .*bytes on wire| *\\d+ +\\d+\\.\\d{6,9} +\\S+ \\u2192 "),
              "is Wireshark's text or XML export" + EXPORT_ADVICE),
          new Kind(line("0000  (\\p{XDigit}{2} ){9}"), "is Wireshark's hex dump" + EXPORT_ADVICE),
          new Kind(
              line("Bluetooth monitor ver|HCI sniffer - |[<>] HCI (Command|Event): "),
              "is the text output of btmon or hcidump; if the host asks for Nordic's QoS reports, save them with 'btmon -w FILE', and otherwise capture the link with a sniffer"),
          new Kind(
              line("== dumpstate: |--- BEGIN:BTSNOOP_LOG_SUMMARY"),
              "is an Android bug report. Its Bluetooth part is an HCI log" + HCI_ADVICE),
          new Kind(line("nRF Connect, \\d{4}-"), "is a log of the nRF Connect app" + HCI_ADVICE),
          new Kind(
              line("systime=\\d+ freq=\\d+ addr="),
              "is Ubertooth's text output; capture again with 'ubertooth-btle -f -q FILE'"),
          new Kind(
              line("Timestamp: [\\d.]+\\s+Length: \\d+\\s+RSSI: "),
              "is Sniffle's text output; capture again with 'sniff_receiver.py -o FILE'"),
          new Kind(
              line("version https://git-lfs"),
              "is a Git LFS pointer to the file; fetch that with 'git lfs pull'"),
          new Kind(
              line("(?i)\\s*<(!doctype html|html)"),
              "is a web page; if it is about a capture, download the raw file"),
          new Kind(
              ForeignFiles::isIndentedJson,
              "is JSON over several lines; save its events as CSV with the header time_s,event,channel,tx,acked"),
          new Kind(
              ForeignFiles::isBinary,
              "is binary, and in no known trace format; afh reads pcap, pcapng, btsnoop and TI's .psd, so if Wireshark opens it, save it there as pcapng"));

  private record Kind(Predicate<Input> test, String message) {}

  private ForeignFiles() {}

  /** For a file that would otherwise pass for a CSV with the wrong columns. */
  static Optional<String> describeLookalike(Input input) {
    return WIRESHARK_CSV.test(input)
        ? Optional.of("is Wireshark's CSV export" + EXPORT_ADVICE)
        : Optional.empty();
  }

  /** For a file in no known format. Empty if it is just some text. */
  static Optional<String> describe(Input input) {
    return KINDS.stream().filter(kind -> kind.test.test(input)).map(Kind::message).findFirst();
  }

  /** Whether a line can be quoted in a message. */
  static boolean isText(String line) {
    return line.chars().noneMatch(ForeignFiles::isUnprintable);
  }

  static String withoutBinary(String line) {
    return CharMatcher.forPredicate(ForeignFiles::isUnprintable).removeFrom(line);
  }

  private static boolean isBinary(Input input) {
    String head = String.join("\n", input.headLines());
    return head.chars().filter(ForeignFiles::isUnprintable).count()
        > MAX_UNPRINTABLE_SHARE * head.length();
  }

  /** Consoles' logs have tabs and colour codes. */
  private static boolean isUnprintable(int character) {
    return character == '\uFFFD'
        || (Character.isISOControl(character) && "\t\n\u001b".indexOf(character) < 0);
  }

  private static Predicate<Input> magic(String hex) {
    return input -> input.startsWith("(" + hex + ")");
  }

  private static Predicate<Input> line(String start) {
    Pattern pattern = Pattern.compile(start);
    return input ->
        input.headLines().stream()
            .limit(LINES_SEARCHED)
            .anyMatch(line -> pattern.matcher(line).lookingAt());
  }

  private static Predicate<Input> extension(String... endings) {
    return input ->
        Stream.of(endings).anyMatch(input.place().source().toLowerCase(Locale.ROOT)::endsWith);
  }

  private static boolean isIndentedJson(Input input) {
    return input.headLines().stream().limit(1).anyMatch(line -> line.matches("[\\[{]\\s*"))
        && line("\\s+\"\\w+\": ").test(input);
  }

  private static boolean isTar(Input input) {
    ByteBuffer head = ByteBuffer.wrap(input.headBytes(512));
    // "usta", of "ustar".
    return head.limit() == 512 && head.getInt(257) == 0x75737461;
  }

  /**
   * It has no header. Each record has its length, the seconds, the microseconds and a type, in
   * either byte order.
   */
  private static boolean isPacketLogger(Input input) {
    byte[] head = input.headBytes(1 << 17);
    return Stream.of(ByteOrder.BIG_ENDIAN, ByteOrder.LITTLE_ENDIAN)
        .anyMatch(order -> hasPacketLoggerRecords(ByteBuffer.wrap(head).order(order)));
  }

  private static boolean hasPacketLoggerRecords(ByteBuffer head) {
    int offset = 0;
    for (int record = 0; record < 3 && offset + 13 <= head.limit(); record++) {
      int length = head.getInt(offset);
      // Types count up from 0 for traffic, and down from 0xFF for notes.
      int type = head.get(offset + 12);
      if (length < 9 || length > 0xFFFF || Math.abs(type) > 0x20) {
        return false;
      }
      offset += 4 + length;
    }
    return offset > 0 && offset <= head.limit();
  }
}
