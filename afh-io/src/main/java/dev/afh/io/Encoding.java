package dev.afh.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;

/**
 * How a text file is encoded, as far as its first bytes tell.
 *
 * @param markLength the bytes of its byte-order mark
 */
public record Encoding(Charset charset, int markLength) {
  private static final List<Charset> MARKED =
      List.of(
          UTF_8,
          Charset.forName("UTF-32LE"),
          Charset.forName("UTF-32BE"),
          StandardCharsets.UTF_16LE,
          StandardCharsets.UTF_16BE);

  public static Encoding of(byte[] head) {
    for (Charset charset : MARKED) {
      byte[] mark = "\uFEFF".getBytes(charset);
      if (head.length >= mark.length && Arrays.equals(head, 0, mark.length, mark, 0, mark.length)) {
        return new Encoding(charset, mark.length);
      }
    }
    // Without a mark, UTF-16 shows by the zero half of each ASCII character.
    int pairs = Math.min(head.length / 2, 256);
    int zeroFirst = 0;
    int zeroSecond = 0;
    for (int pair = 0; pair < pairs; pair++) {
      zeroFirst += head[2 * pair] == 0 && head[2 * pair + 1] != 0 ? 1 : 0;
      zeroSecond += head[2 * pair] != 0 && head[2 * pair + 1] == 0 ? 1 : 0;
    }
    if (Math.max(zeroFirst, zeroSecond) * 4 > pairs * 3) {
      return new Encoding(
          zeroFirst > zeroSecond ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE, 0);
    }
    return new Encoding(UTF_8, 0);
  }
}
