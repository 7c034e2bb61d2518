package dev.afh.runtime.plugin.wasm;

import static java.util.stream.Collectors.joining;

import com.dylibso.chicory.compiler.InterpreterFallback;
import com.dylibso.chicory.compiler.MachineFactoryCompiler;
import com.dylibso.chicory.runtime.ChicoryInterruptedException;
import com.dylibso.chicory.runtime.ImportFunction;
import com.dylibso.chicory.runtime.ImportValues;
import com.dylibso.chicory.runtime.Instance;
import com.dylibso.chicory.runtime.Machine;
import com.dylibso.chicory.runtime.Memory;
import com.dylibso.chicory.wasm.Parser;
import com.dylibso.chicory.wasm.WasmModule;
import com.dylibso.chicory.wasm.types.ExternalType;
import com.dylibso.chicory.wasm.types.FunctionImport;
import com.dylibso.chicory.wasm.types.Import;
import com.dylibso.chicory.wasm.types.MemoryLimits;
import com.dylibso.chicory.wasm.types.TableLimits;
import com.google.common.collect.Maps;
import com.google.common.math.LongMath;
import dev.afh.io.Text;
import dev.afh.runtime.central.PolicyFailure;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** A .wasm file, checked and compiled once. Any thread may make instances of it. */
public final class WasmProgram {
  /** The most that a file, or the memory of an instance, may hold. */
  public static final int MAX_BYTES = 16 << 20;

  private static final int MAX_PAGES = MAX_BYTES / Memory.PAGE_SIZE;
  private static final int MAX_TABLE_SIZE = 65_536;
  private static final int MOST_IMPORTS_NAMED = 5;
  private static final byte[] MAGIC = {0, 'a', 's', 'm'};
  private static final String REBUILD =
      "build it as the Makefile of 'afh plugin new NAME --language c' does";

  private final WasmModule module;
  private final Map<String, Integer> exports = new HashMap<>();
  private final int ownPages;
  private final FunctionNames names;
  private final Function<Instance, Machine> machines;

  private WasmProgram(WasmModule module) {
    this.module = module;
    checkExports();
    if (module.dataSection().dataSegmentCount() == 0) {
      // It was cut where a section ends: every policy has data, if only its id.
      throw damaged();
    }
    checkImports();
    checkTables();
    ownPages = ownPages();
    names = new FunctionNames(this::functionName);
    machines =
        MachineFactoryCompiler.builder(module)
            .withClassName(names.className())
            // A function too long for a Java method is interpreted, which is only slower.
            .withInterpreterFallback(InterpreterFallback.SILENT)
            .compile();
  }

  /**
   * Runs none of the file's code.
   *
   * @throws PolicyFailure if it is no policy
   */
  public static WasmProgram compile(byte[] file) {
    if (!Arrays.equals(Arrays.copyOf(file, MAGIC.length), MAGIC)) {
      throw new PolicyFailure("it is not WebAssembly; " + REBUILD);
    } else if (file.length > MAX_BYTES) {
      throw new PolicyFailure("it is larger than " + mebibytes(MAX_BYTES) + "; " + REBUILD);
    }
    try {
      return new WasmProgram(Parser.parse(file));
    } catch (PolicyFailure e) {
      throw e;
    } catch (RuntimeException | LinkageError | AssertionError | VirtualMachineError e) {
      // A damaged length or index makes the parser or the compiler throw any of these.
      throw damaged();
    }
  }

  private static PolicyFailure damaged() {
    return new PolicyFailure(
        "it is damaged or cut short, or uses WebAssembly that afh cannot run, such as SIMD or wasm64; copy it again, or "
            + REBUILD);
  }

  /** A fresh instance, whose memory ends with so many bytes that the program does not use. */
  Sandbox instantiate(long spareBytes, Host host) {
    int pages = checkRoom(spareBytes);
    try {
      return new Sandbox(
          Instance.builder(module)
              .withMachineFactory(machines)
              .withImportValues(ImportValues.builder().withFunctions(host.functions()).build())
              .withMemoryLimits(new MemoryLimits(pages, MAX_PAGES))
              .withMemoryFactory(FlatMemory::new)
              .withUnsafeExecutionListener((instruction, stack) -> endIfInterrupted())
              .withStart(false)
              .build(),
          this);
    } catch (RuntimeException e) {
      throw damaged();
    }
  }

  /** Compiled code checks this in every loop, but Chicory's interpreter only in some. */
  private static void endIfInterrupted() {
    if (Thread.currentThread().isInterrupted()) {
      throw new ChicoryInterruptedException("interrupted");
    }
  }

  int indexOf(Export export) {
    return exports.getOrDefault(export.symbol(), -1);
  }

  /**
   * Whether its header had version 2's members. If not, its {@code afh_policy} ends before them.
   */
  boolean hasVersion2() {
    return indexOf(Export.ON_PARAMETERS) >= 0;
  }

  private void checkExports() {
    for (int i = 0; i < module.exportSection().exportCount(); i++) {
      var export = module.exportSection().getExport(i);
      if (export.exportType() == ExternalType.FUNCTION) {
        exports.put(export.name(), export.index());
      }
    }
    if (module.customSection("linking") != null) {
      throw new PolicyFailure("it is an object file; link it, by leaving out clang's -c");
    } else if (module.exportSection().exportCount() == 0) {
      // The linker exports at least the memory.
      throw damaged();
    }
    int imported = module.importSection().count(ExternalType.FUNCTION);
    for (Export export : Export.values()) {
      if (export.isOfVersion2() && !hasVersion2()) {
        continue;
      }
      int own = indexOf(export) - imported;
      if (own < 0
          || !module
              .functionSection()
              .getFunctionType(own, module.typeSection())
              .equals(export.type())) {
        throw new PolicyFailure(
            "it is no afh policy, as it lacks afh.h's "
                + export.symbol()
                + "(); end its source with AFH_EXPORT(your_policy);");
      }
    }
  }

  private void checkImports() {
    List<ImportFunction> offered = Host.UNCONNECTED.functions();
    String unknown =
        module.importSection().stream()
            .filter(wanted -> offered.stream().noneMatch(function -> fits(function, wanted)))
            .limit(MOST_IMPORTS_NAMED)
            .map(wanted -> Text.quote(wanted.name()))
            .collect(joining(", "));
    if (!unknown.isEmpty()) {
      throw new PolicyFailure(
          "it uses "
              + unknown
              + ", which neither it nor afh defines; add the missing source to the build, or do without. afh has only AFH_LOG and the standard memset, memcpy, memmove, memcmp and strlen");
    }
  }

  private boolean fits(ImportFunction offered, Import wanted) {
    return wanted instanceof FunctionImport function
        && offered.module().equals(wanted.module())
        && offered.name().equals(wanted.name())
        && offered.functionType().equals(module.typeSection().getType(function.typeIndex()));
  }

  /** A table that could grow would be memory beyond the cap. */
  private void checkTables() {
    long size = 0;
    for (int i = 0; i < module.tableSection().tableCount(); i++) {
      TableLimits limits = module.tableSection().getTable(i).limits();
      size += limits.min();
      if (limits.max() != limits.min() || size > MAX_TABLE_SIZE) {
        throw new PolicyFailure("its table of functions is too large or can grow; " + REBUILD);
      }
    }
  }

  private int ownPages() {
    MemoryLimits limits =
        module
            .memorySection()
            .filter(section -> section.memoryCount() == 1)
            .map(section -> section.getMemory(0).limits())
            .filter(only -> !only.shared())
            .orElseThrow(() -> new PolicyFailure("it must have one unshared memory; " + REBUILD));
    return limits.initialPages();
  }

  /** Returns the pages of an instance with so many spare bytes, or refuses them. */
  int checkRoom(long spareBytes) {
    long pages = ownPages + LongMath.divide(spareBytes, Memory.PAGE_SIZE, RoundingMode.UP);
    if (pages > MAX_PAGES) {
      throw new PolicyFailure(
          "it needs "
              + mebibytes(pages * Memory.PAGE_SIZE)
              + " of memory, and a policy may have "
              + mebibytes(MAX_BYTES)
              + "; make its state, static data or stack smaller");
    }
    return (int) pages;
  }

  private static String mebibytes(long bytes) {
    return LongMath.divide(bytes, 1 << 20, RoundingMode.UP) + " MiB";
  }

  /** A stripped file still has the names of what it exports. */
  private String functionName(int index) {
    return Optional.ofNullable(module.nameSection())
        .map(section -> section.nameOfFunction(index))
        .or(() -> Maps.filterValues(exports, own -> own == index).keySet().stream().findFirst())
        .map(name -> name + "()")
        .orElse("function " + index);
  }
}
