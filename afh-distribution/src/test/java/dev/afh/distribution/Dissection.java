package dev.afh.distribution;

import com.google.common.base.Splitter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * Some fields of each frame of a capture, as Wireshark reads them. Starting it is slow, so it runs
 * once.
 */
record Dissection(List<String> fields, List<List<String>> frames) {
  static final String MALFORMED = "_ws.malformed";

  static Dissection of(Path capture, String... fields) throws IOException, InterruptedException {
    Prerequisites.program("tshark", "tshark");
    return new Dissection(
        List.of(fields),
        Afh.execute(
                capture.getParent(),
                "tshark",
                "-r",
                capture,
                "-T",
                "fields",
                Stream.of(fields).map(field -> List.of("-e", field)).toList())
            .succeeded()
            .out()
            .lines()
            .map(Splitter.on('\t')::splitToList)
            .toList());
  }

  /** The frames in which a field has a value. A frame may have a field several times. */
  Dissection where(String field, String value) {
    return new Dissection(
        fields,
        frames.stream()
            .filter(
                frame ->
                    Splitter.on(',').splitToList(frame.get(fields.indexOf(field))).contains(value))
            .toList());
  }

  /** A field's values, in the frames that have it. */
  List<String> values(String field) {
    return frames.stream()
        .map(frame -> frame.get(fields.indexOf(field)))
        .filter(value -> !value.isEmpty())
        .toList();
  }
}
