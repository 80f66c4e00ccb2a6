package org.polarflip.decode.vector;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;
import org.polarflip.decode.vector.kernel.Layout;

/**
 * Finds out what vectors this JVM has, without loading the Vector API, which a short job never
 * needs.
 *
 * <p>The official way to load it, {@code --add-modules}, puts a warning on standard error at every
 * start that no flag turns off, and cannot be asked for in a jar's manifest. So the module is
 * loaded as the JDK loads its own management agent. That method is internal to the JDK, and the
 * launcher script and the jar's manifest export it. On a Java newer than those tested, the script
 * passes the official flag instead.
 */
final class VectorSupport {
  private static final String MODULE = "jdk.incubator.vector";
  private static final String LOADER_PACKAGE = "jdk.internal.module";
  private static final int MIN_VECTOR_BYTES = 16;

  /** Java 17 lacks shuffles, reductions and reinterpretation for ARM's scalable vectors. */
  private static final int FIRST_JAVA_FOR_SVE = 21;

  private static final @Nullable HotSpotDiagnosticMXBean VM = diagnostics();

  private VectorSupport() {}

  /** Why the vector kernels cannot run here, if so. */
  static Optional<String> obstacle() {
    if (!isLoadable() && !load()) {
      return Optional.of("start Java with --add-modules=" + MODULE);
    }
    return compilerObstacle(Runtime.version().feature(), VectorSupport::option);
  }

  /**
   * Why a JVM would not compile the kernels to vector instructions, if so.
   *
   * @param feature its Java release
   * @param option gives a flag's value by its name, or the second argument if it has no such flag
   */
  static Optional<String> compilerObstacle(int feature, BinaryOperator<String> option) {
    // Vector code that is not compiled runs far slower than plain code, and nothing warns of it.
    boolean optimising =
        !System.getProperty("java.vm.info", "").contains("interpreted")
            && (option.apply("TieredCompilation", "").equals("false")
                || option.apply("TieredStopAtLevel", "").equals("4"));
    if (!optimising || option.apply("MaxVectorSize", "").isEmpty()) {
      return Optional.of("this JVM does not run HotSpot's optimising compiler");
    }
    if (option.apply("UseJVMCICompiler", "false").equals("true")) {
      return Optional.of(
          "it needs HotSpot's compiler in place of Graal's; start Java with -XX:-UseJVMCICompiler");
    }
    if (feature < FIRST_JAVA_FOR_SVE && !option.apply("UseSVE", "0").equals("0")) {
      return Optional.of(
          "this Java compiles only some vector operations for SVE; start it with -XX:UseSVE=0");
    }
    if (width() < MIN_VECTOR_BYTES || Integer.parseInt(option.apply("UseSSE", "4")) < 4) {
      return Optional.of("this processor lacks 128-bit vector instructions");
    }
    return Optional.empty();
  }

  /** What {@link Simd#WIDTH} will be. The first AVX has wide vectors of floats alone. */
  static int width() {
    int widest =
        Integer.parseInt(option("UseAVX", "2")) < 2 ? MIN_VECTOR_BYTES : Layout.MAX_VECTOR_BYTES;
    return Math.min(widest, Integer.parseInt(option("MaxVectorSize", "0")));
  }

  /** Loads the Vector API if need be, and returns whether it is there. */
  static synchronized boolean load() {
    try {
      if (ModuleLayer.boot().findModule(MODULE).isEmpty() && mayLoadModules()) {
        Class.forName(LOADER_PACKAGE + ".Modules")
            .getMethod("loadModule", String.class)
            .invoke(null, MODULE);
      }
      Class.forName(MODULE + ".ByteVector", false, VectorSupport.class.getClassLoader());
      return true;
    } catch (ReflectiveOperationException e) {
      return false;
    }
  }

  /** A Java names its modules in its release file, which is far quicker to read than they are. */
  private static boolean isLoadable() {
    try {
      Path release = Path.of(System.getProperty("java.home"), "release");
      return mayLoadModules()
          && Files.readString(release, StandardCharsets.ISO_8859_1).contains(MODULE);
    } catch (IOException e) {
      return false;
    }
  }

  private static boolean mayLoadModules() {
    return Object.class.getModule().isExported(LOADER_PACKAGE, VectorSupport.class.getModule());
  }

  private static @Nullable HotSpotDiagnosticMXBean diagnostics() {
    try {
      return ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
    } catch (IllegalArgumentException | LinkageError unknownHere) {
      return null;
    }
  }

  private static String option(String name, String otherwise) {
    try {
      return VM == null ? otherwise : VM.getVMOption(name).getValue();
    } catch (IllegalArgumentException unknownHere) {
      return otherwise;
    }
  }
}
