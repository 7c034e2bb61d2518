package dev.afh.runtime.plugin.wasm;

import static java.lang.invoke.MethodHandles.byteArrayViewVarHandle;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import com.dylibso.chicory.runtime.ConstantEvaluators;
import com.dylibso.chicory.runtime.Instance;
import com.dylibso.chicory.runtime.Memory;
import com.dylibso.chicory.runtime.WasmRuntimeException;
import com.dylibso.chicory.wasm.types.ActiveDataSegment;
import com.dylibso.chicory.wasm.types.DataSegment;
import com.dylibso.chicory.wasm.types.MemoryLimits;
import java.lang.invoke.VarHandle;
import java.util.Arrays;

/**
 * An instance's memory, in one array. Chicory's own is in pages, so that threads can share it,
 * which costs every access a look-up.
 */
@SuppressWarnings("removal") // Memory still demands its methods for threads.
final class FlatMemory implements Memory {
  private static final VarHandle SHORTS = byteArrayViewVarHandle(short[].class, LITTLE_ENDIAN);
  private static final VarHandle INTS = byteArrayViewVarHandle(int[].class, LITTLE_ENDIAN);
  private static final VarHandle LONGS = byteArrayViewVarHandle(long[].class, LITTLE_ENDIAN);

  private final MemoryLimits limits;
  private byte[] bytes;
  private byte[][] segments = {};

  FlatMemory(MemoryLimits limits) {
    this.limits = limits;
    bytes = new byte[Memory.bytes(limits.initialPages())];
  }

  @Override
  public int pages() {
    return bytes.length / PAGE_SIZE;
  }

  @Override
  public int initialPages() {
    return limits.initialPages();
  }

  @Override
  public int maximumPages() {
    return limits.maximumPages();
  }

  @Override
  public int grow(int more) {
    int before = pages();
    if (more < 0 || more > maximumPages() - before) {
      return -1;
    }
    bytes = Arrays.copyOf(bytes, Memory.bytes(before + more));
    return before;
  }

  @Override
  public void initialize(Instance instance, DataSegment[] data) {
    segments = Arrays.stream(data).map(DataSegment::data).toArray(byte[][]::new);
    for (DataSegment segment : data) {
      if (segment instanceof ActiveDataSegment active) {
        write(
            (int) ConstantEvaluators.computeConstantValue(instance, active.offsetInstructions())[0],
            active.data());
      }
    }
  }

  @Override
  public void initPassiveSegment(int segment, int address, int offset, int size) {
    write(address, segments[segment], offset, size);
  }

  @Override
  public void drop(int segment) {
    segments[segment] = new byte[0];
  }

  @Override
  public byte read(int address) {
    return bytes[checked(address, 1)];
  }

  @Override
  public short readShort(int address) {
    return (short) SHORTS.get(bytes, checked(address, 2));
  }

  @Override
  public long readU16(int address) {
    return Short.toUnsignedLong(readShort(address));
  }

  @Override
  public int readInt(int address) {
    return (int) INTS.get(bytes, checked(address, 4));
  }

  @Override
  public long readLong(int address) {
    return (long) LONGS.get(bytes, checked(address, 8));
  }

  @Override
  public long readF32(int address) {
    return readInt(address);
  }

  @Override
  public long readF64(int address) {
    return readLong(address);
  }

  @Override
  public float readFloat(int address) {
    return Float.intBitsToFloat(readInt(address));
  }

  @Override
  public double readDouble(int address) {
    return Double.longBitsToDouble(readLong(address));
  }

  @Override
  public byte[] readBytes(int address, int size) {
    return Arrays.copyOfRange(bytes, checked(address, size), address + size);
  }

  @Override
  public void writeByte(int address, byte value) {
    bytes[checked(address, 1)] = value;
  }

  @Override
  public void writeShort(int address, short value) {
    SHORTS.set(bytes, checked(address, 2), value);
  }

  @Override
  public void writeI32(int address, int value) {
    INTS.set(bytes, checked(address, 4), value);
  }

  @Override
  public void writeLong(int address, long value) {
    LONGS.set(bytes, checked(address, 8), value);
  }

  @Override
  public void writeF32(int address, float value) {
    writeI32(address, Float.floatToRawIntBits(value));
  }

  @Override
  public void writeF64(int address, double value) {
    writeLong(address, Double.doubleToRawLongBits(value));
  }

  @Override
  public void write(int address, byte[] source, int offset, int size) {
    System.arraycopy(source, offset, bytes, checked(address, size), size);
  }

  @Override
  public void copy(int to, int from, int size) {
    write(to, bytes, checked(from, size), size);
  }

  @Override
  public void fill(byte value, int from, int to) {
    Arrays.fill(bytes, checked(from, to - from), to, value);
  }

  @Override
  public void zero() {
    Arrays.fill(bytes, (byte) 0);
  }

  @Override
  public boolean shared() {
    return false;
  }

  @Override
  public Object lock(int address) {
    return this;
  }

  @Override
  public int waitOn(int address, int expected, long timeout) {
    throw new WasmRuntimeException("a wait for another thread");
  }

  @Override
  public int waitOn(int address, long expected, long timeout) {
    return waitOn(address, 0, timeout);
  }

  @Override
  public int notify(int address, int count) {
    return 0;
  }

  /** Returns the address. {@link Traps} reads it from the message of one that is outside. */
  private int checked(int address, int size) {
    if (address < 0 || size < 0 || address > bytes.length - size) {
      throw new WasmRuntimeException("attempted to access address: " + address);
    }
    return address;
  }
}
