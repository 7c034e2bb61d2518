package dev.afh.traces.capture;

import dev.afh.io.Input;
import dev.afh.io.Text;
import dev.afh.traces.TraceFormat;
import dev.afh.traces.TraceSink;
import java.io.EOFException;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.Optional;

/**
 * A container of captured packets. It only finds the frames; what they hold is decoded alike for
 * all.
 */
abstract class CaptureFormat implements TraceFormat {
  private static final int HEAD_BYTES = 2048;

  /** Whether a capture in this format starts with these bytes, which are read as big-endian. */
  abstract boolean opens(ByteBuffer head);

  /**
   * Passes on each frame, up to the end of the file or the start of another capture. Where the file
   * ends early, it throws {@link EOFException}.
   */
  abstract void readFrames(CaptureBytes blocks, FrameDecoder frames) throws IOException;

  /** The format of the capture that was joined to the one just read, if there is one. */
  Optional<CaptureFormat> following(CaptureBytes blocks) throws IOException {
    return blocks.nextCapture();
  }

  @Override
  public final boolean recognises(Input input) {
    return opens(ByteBuffer.wrap(input.headBytes(HEAD_BYTES)));
  }

  @Override
  public final void read(Input input, TraceSink sink) throws IOException {
    FrameDecoder decoder = new FrameDecoder(sink, input.place());
    CaptureBytes blocks = new CaptureBytes(input, decoder::hasFrames);
    try {
      Optional<CaptureFormat> part = Optional.of(this);
      while (part.isPresent()) {
        decoder.noteJoin();
        part = part.get().readPart(blocks, decoder, sink);
      }
    } catch (DamagedCaptureException | BufferUnderflowException e) {
      sink.warn(
          Text.format(
              "is damaged near byte %,d (%s); the records before it are kept",
              blocks.position(),
              Objects.requireNonNullElse(e.getMessage(), "a block is too short")));
    }
    decoder.finish();
  }

  /** Reads one capture, and returns the format of the next. */
  private Optional<CaptureFormat> readPart(
      CaptureBytes blocks, FrameDecoder decoder, TraceSink sink) throws IOException {
    blocks.startCapture();
    try {
      readFrames(blocks, decoder);
      return following(blocks);
    } catch (EOFException e) {
      Optional<CaptureFormat> next = blocks.nextCapture();
      sink.warn(
          next.isEmpty()
              ? "ends in the middle of a record, as if it is still being written; the records before it are kept"
              : Text.format(
                  "has half a record before the capture that is joined on at byte %,d; the rest is kept",
                  blocks.position()));
      return next;
    }
  }
}
