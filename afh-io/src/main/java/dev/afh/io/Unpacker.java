package dev.afh.io;

import com.github.luben.zstd.ZstdInputStream;
import com.google.common.io.CountingInputStream;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.HexFormat;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.XZInputStream;

/** Passes bytes through, or unpacks them within limits if they begin as gzip, xz or zstd does. */
final class Unpacker extends InputStream {
  private static final long MAX_BYTES = 16L << 30;

  /** Recordings shrink to about a tenth. Only a file built to do harm shrinks this much. */
  private static final long MAX_RATIO = 500;

  private static final long RATIO_APPLIES_FROM_BYTES = 64L << 20;

  /** Enough for {@code xz -9}. */
  private static final int XZ_MEMORY_KIB = 80 * 1024;

  private final Place place;
  private final CountingInputStream packed;
  private final String method;
  private @Nullable InputStream stream;
  private long unpackedBytes;
  private boolean hasEnded;
  private boolean isCutOff;

  Unpacker(InputStream source, Place place) throws IOException {
    this.place = place;
    InputStream buffered = new BufferedInputStream(source, 65_536);
    buffered.mark(8);
    byte[] magic = buffered.readNBytes(6);
    buffered.reset();
    packed = new CountingInputStream(buffered);
    // Parallel zstd opens with a frame that is to be skipped.
    boolean isZstd = startsWith(magic, "28b52ffd") || startsWith(magic, "502a4d18");
    method =
        isZstd
            ? "zstd"
            : startsWith(magic, "1f8b") ? "gzip" : startsWith(magic, "fd377a585a00") ? "xz" : "";
  }

  static boolean startsWith(byte[] bytes, String hex) {
    return HexFormat.of().formatHex(bytes, 0, Math.min(bytes.length, 16)).matches(hex + ".*");
  }

  /** Whether the data ended early, told once. */
  boolean takeCutOff() {
    boolean was = isCutOff;
    isCutOff = false;
    return was;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    if (method.isEmpty()) {
      return packed.read(buffer, offset, length);
    }
    // A decoder that fails loses what it had made in that call, so the calls are small.
    int count = hasEnded ? -1 : unpack(buffer, offset, Math.min(length, 1024));
    hasEnded = count < 0;
    unpackedBytes += Math.max(0, count);
    if (unpackedBytes > MAX_BYTES
        || unpackedBytes > Math.max(RATIO_APPLIES_FROM_BYTES, MAX_RATIO * packed.getCount())) {
      throw place.error(
          "unpacks to over 16 GiB, or to over "
              + MAX_RATIO
              + " times its size; if that is right, unpack it first");
    }
    return count;
  }

  @Override
  public void close() throws IOException {
    if (stream != null) {
      stream.close();
    }
  }

  private int unpack(byte[] buffer, int offset, int length) {
    try {
      if (stream == null) {
        stream = open();
      }
      return stream.read(buffer, offset, length);
    } catch (IOException e) {
      if (e instanceof EOFException || String.valueOf(e.getMessage()).contains("Truncated")) {
        isCutOff = true;
        return -1;
      }
      throw place.error(
          "cannot be unpacked as "
              + method
              + ": "
              + Text.reason(e)
              + "; copy or compress it again");
    }
  }

  /** Each reads on through members that were joined with cat. */
  private InputStream open() throws IOException {
    return switch (method) {
      case "gzip" ->
          GzipCompressorInputStream.builder()
              .setInputStream(packed)
              .setDecompressConcatenated(true)
              .get();
      case "xz" -> new XZInputStream(packed, XZ_MEMORY_KIB);
      default -> new ZstdInputStream(packed);
    };
  }
}
