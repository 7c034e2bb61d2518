package dev.afh.traces;

import java.util.Arrays;

/** A list of longs that grows in chunks, so that a large one is never copied. */
final class LongColumn {
  private static final int CHUNK_BITS = 14;
  private static final int CHUNK_SIZE = 1 << CHUNK_BITS;

  private long[][] chunks = {new long[16]};
  private int size;

  void add(long value) {
    int chunk = size >>> CHUNK_BITS;
    if (chunk == chunks.length) {
      chunks = Arrays.copyOf(chunks, chunk + 1);
      chunks[chunk] = new long[CHUNK_SIZE];
    } else if (chunk == 0 && size == chunks[0].length) {
      chunks[0] = Arrays.copyOf(chunks[0], 2 * size);
    }
    set(size++, value);
  }

  long get(int index) {
    return chunks[index >>> CHUNK_BITS][index & (CHUNK_SIZE - 1)];
  }

  void set(int index, long value) {
    chunks[index >>> CHUNK_BITS][index & (CHUNK_SIZE - 1)] = value;
  }

  int size() {
    return size;
  }
}
