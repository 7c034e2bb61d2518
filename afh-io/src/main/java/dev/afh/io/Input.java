package dev.afh.io;

import static java.util.Objects.requireNonNull;

import com.google.common.hash.Hashing;
import com.google.common.hash.HashingInputStream;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.Reader;
import java.io.SequenceInputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/**
 * A stream of a user's bytes, read once and unpacked if need be, whose beginning can be looked at
 * first.
 */
public final class Input {
  /** The file name that means standard input. */
  public static final String STANDARD_STREAM = "-";

  private static final int HEAD_BYTES = 256 * 1024;

  private final Place place;
  private final HashingInputStream stored;
  private final Unpacker unpacked;
  private final byte[] head;
  private final InputStream bytes;

  /** Makes something of an input. */
  @FunctionalInterface
  public interface Reading<T> {
    T from(Input input) throws IOException;
  }

  private Input(Place place, InputStream source) throws IOException {
    this.place = place;
    stored =
        new HashingInputStream(
            Hashing.sha256(),
            new FilterInputStream(source) {
              /** A pipe that was opened by name fails when asked. */
              @Override
              public int available() {
                return 0;
              }

              @Override
              public void close() {}
            });
    unpacked = new Unpacker(stored, place);
    head = unpacked.readNBytes(HEAD_BYTES);
    bytes =
        new BufferedInputStream(
            new SequenceInputStream(new ByteArrayInputStream(head), unpacked), 65_536);
  }

  /** Reads a file, turning any failure to do so into a message. */
  public static <T> T read(Path file, Reading<T> reading) {
    Place place = Place.of(file);
    if (Files.isDirectory(file)) {
      throw place.error("is a folder; name a file in it");
    }
    try {
      return read(place, Files.newInputStream(file), reading);
    } catch (IOException e) {
      throw unreadable(place, e);
    }
  }

  /** Reads a stream and closes it. */
  public static <T> T read(Place place, InputStream source, Reading<T> reading) {
    try (source) {
      Input input = new Input(place, source);
      try {
        T result = reading.from(input);
        if (input.unpacked.takeCutOff()) {
          throw place.error("its compressed data is cut off; copy or compress it again");
        }
        return result;
      } finally {
        input.unpacked.close();
      }
    } catch (IOException e) {
      throw unreadable(place, e);
    } catch (UncheckedIOException e) {
      throw unreadable(place, requireNonNull(e.getCause()));
    }
  }

  public Place place() {
    return place;
  }

  public InputStream bytes() {
    return bytes;
  }

  /** The content as text. Bytes that do not decode become U+FFFD, which no number contains. */
  public Reader text() throws IOException {
    Encoding encoding = Encoding.of(head);
    bytes.skipNBytes(encoding.markLength());
    return new InputStreamReader(bytes, encoding.charset());
  }

  /** Whether the content starts with bytes whose lower-case hex matches a pattern. */
  public boolean startsWith(String hex) {
    return Unpacker.startsWith(head, hex);
  }

  /** Up to so many of the first bytes, without consuming them. */
  public byte[] headBytes(int length) {
    return Arrays.copyOf(head, Math.min(length, head.length));
  }

  /** The first lines, without consuming them. The last may be cut short. */
  public List<String> headLines() {
    Encoding encoding = Encoding.of(head);
    return new String(
            head, encoding.markLength(), head.length - encoding.markLength(), encoding.charset())
        .lines()
        .toList();
  }

  /** Whether compressed data ended early. A reader that does not ask has that refused for it. */
  public boolean acceptCutOff() {
    return unpacked.takeCutOff();
  }

  /** The SHA-256 of the file as it is stored, in hex. Ask once, after reading. */
  public String sha256() throws IOException {
    stored.transferTo(OutputStream.nullOutputStream());
    return stored.hash().toString();
  }

  private static InputException unreadable(Place place, IOException failure) {
    return place.error(
        "cannot be read: " + Text.reason(failure) + "; check the path and its permissions");
  }
}
