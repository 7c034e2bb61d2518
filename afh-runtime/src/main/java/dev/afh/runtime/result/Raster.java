package dev.afh.runtime.result;

import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import dev.afh.api.ChannelMap;
import dev.afh.runtime.metrics.TrueLoss;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/**
 * Shares over time and channel, each as one character, so that a run of any length has a bounded
 * picture.
 */
public final class Raster {
  /**
   * A share of 1 is this level. Levels are written from {@link #ZERO} up, and need no escaping in
   * JSON.
   */
  public static final int LEVELS = 25;

  public static final char ZERO = 'A';

  /** The level of a cell about which a recording says nothing. */
  public static final int UNKNOWN = 30;

  private Raster() {}

  /**
   * The loss in one run, sampled in each step at least four times, and about once a second.
   *
   * @param gaps for each channel, the times at which its loss was not measured
   */
  public static String interference(Steps steps, TrueLoss truth, List<RangeSet<Long>> gaps) {
    int bins = steps.count();
    int samples = (int) Math.max(4, Math.min(64, steps.micros(1) / 1e6));
    double[] losses = new double[bins * ChannelMap.CHANNEL_COUNT];
    for (int sample = 0; sample < bins * samples; sample++) {
      for (int channel = 0; channel < ChannelMap.CHANNEL_COUNT; channel++) {
        losses[channel * bins + sample / samples] +=
            truth.loss(channel, steps.micros((sample + 0.5) / samples)) / samples;
      }
    }
    return of(
        steps,
        (channel, bin) ->
            gaps.get(channel).encloses(Range.closed(steps.micros(bin), steps.micros(bin + 1)))
                ? UNKNOWN
                : (int) Math.round(losses[channel * bins + bin] * LEVELS));
  }

  /** Packs the level of each channel and step. */
  public static String of(Steps steps, IntBinaryOperator levels) {
    int bins = steps.count();
    return pack(
        IntStream.range(0, bins * ChannelMap.CHANNEL_COUNT)
            .map(cell -> levels.applyAsInt(cell / bins, cell % bins)));
  }

  /** Packs levels, channel by channel, to be kept by the thousand. */
  static String pack(IntStream levels) {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    levels.forEach(level -> text.write(ZERO + level));
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new DeflaterOutputStream(packed)) {
      text.writeTo(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Base64.getEncoder().encodeToString(packed.toByteArray());
  }

  /** The characters of packed levels. */
  public static String unpack(String packed) {
    try (InputStream in =
        new InflaterInputStream(new ByteArrayInputStream(Base64.getDecoder().decode(packed)))) {
      return new String(in.readNBytes(1 << 20), StandardCharsets.ISO_8859_1);
    } catch (IOException e) {
      throw new IllegalArgumentException("a picture is damaged", e);
    }
  }
}
