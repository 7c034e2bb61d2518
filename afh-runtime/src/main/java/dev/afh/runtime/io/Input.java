package dev.afh.runtime.io;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.SequenceInputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;

/** A stream of a user's bytes, read once, whose beginning can be looked at first. */
public final class Input implements Closeable {
  private static final int HEAD_BYTES = 256 * 1024;

  private final Place place;
  private final MessageDigest digest;
  private final byte[] head;
  private final InputStream bytes;

  /** Makes something of an input. */
  @FunctionalInterface
  public interface Reading<T> {
    T from(Input input) throws IOException;
  }

  private Input(Place place, InputStream source) throws IOException {
    this.place = place;
    try {
      digest = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java platform has SHA-256", e);
    }
    InputStream digested = new DigestInputStream(source, digest);
    head = digested.readNBytes(HEAD_BYTES);
    bytes = new SequenceInputStream(new ByteArrayInputStream(head), digested);
  }

  /** Reads a file, turning any failure to do so into a message. */
  public static <T> T read(Path file, Reading<T> reading) {
    Place place = Place.of(file);
    if (Files.isDirectory(file)) {
      throw place.error("is a folder; name a file in it");
    }
    try (InputStream source = Files.newInputStream(file)) {
      return read(place, source, reading);
    } catch (IOException e) {
      throw unreadable(place, e);
    }
  }

  /** Reads a stream and closes it. */
  public static <T> T read(Place place, InputStream source, Reading<T> reading) {
    try (Input input = new Input(place, source)) {
      return reading.from(input);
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

  /** The first lines, without consuming them. The last may be cut short. */
  public List<String> headLines() {
    Encoding encoding = Encoding.of(head);
    return new String(
            head, encoding.markLength(), head.length - encoding.markLength(), encoding.charset())
        .lines()
        .toList();
  }

  /** The SHA-256 of what was read, as hex. Ask once, after reading. */
  public String sha256() {
    return HexFormat.of().formatHex(digest.digest());
  }

  @Override
  public void close() throws IOException {
    bytes.close();
  }

  private static InputException unreadable(Place place, IOException failure) {
    return place.error(
        "cannot be read: " + Text.reason(failure) + "; check the path and its permissions");
  }
}
