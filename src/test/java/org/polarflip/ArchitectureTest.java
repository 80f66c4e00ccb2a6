package org.polarflip;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.polarflip.decode.DecoderWrapper;
import org.polarflip.decode.Supervisor;

class ArchitectureTest {
  /**
   * What each package may use, beside itself, the root and {@code util}. The {@code cli} may use
   * all that is not in it. A package and those below it may use each other where the upper one is
   * the way in.
   */
  private static final String ARROWS =
      """
      util:
      code:
      signal:
      signal.symbols:
      decode: code decode.guard decode.reference decode.rescue signal
      decode.guard: code decode signal
      decode.reference: code decode decode.guard signal
      decode.rescue: code decode decode.guard signal
      decode.symbols: code decode decode.guard signal.symbols
      decode.vector: code decode decode.guard decode.vector.kernel decode.vector.list decode.vector.sc
      decode.vector.kernel: code decode decode.guard signal
      decode.vector.list: code decode decode.guard decode.vector.kernel decode.vector.sc
      decode.vector.sc: code decode decode.guard decode.reference decode.vector.kernel signal
      chain: code decode decode.guard decode.rescue
      nr: chain code decode decode.guard decode.reference decode.rescue signal
      frame: signal.symbols
      receiver: code decode decode.symbols frame receiver.stats receiver.warmup signal.symbols
      receiver.stats: code decode decode.guard decode.symbols frame receiver signal signal.symbols
      receiver.warmup: code decode decode.guard decode.symbols frame receiver signal.symbols
      link: chain code decode decode.guard decode.symbols decode.vector frame io.read.sigmf link.positions nr receiver signal.symbols
      link.positions: frame io.format io.read io.read.array io.read.text signal.symbols
      io.format: decode frame io.format.pmt proto.v1 receiver
      io.format.pmt: frame
      io.read: code frame io.format io.read.array io.read.filemeta io.read.sigmf io.read.text receiver
      io.read.array: frame io.format io.read
      io.read.filemeta: frame io.format.pmt io.read
      io.read.sigmf: frame io.format io.read
      io.read.text: frame io.format io.read
      io.write: decode frame io.format io.write.recorder receiver
      io.write.recorder: frame io.format io.write
      io.zmq: decode frame io.format io.format.pmt io.zmq.config io.zmq.jeromq link proto.v1 receiver
      io.zmq.config:
      io.zmq.jeromq: io.zmq.config
      io.child: decode frame io.format io.format.pmt io.write proto.v1 receiver
      tool.bench: code decode decode.guard frame io.zmq io.zmq.config io.zmq.jeromq proto.v1 receiver
      tool.monitor: decode io.zmq io.zmq.config io.zmq.jeromq proto.v1 receiver receiver.stats
      tool.probe: code decode decode.reference frame io.format io.read link nr receiver receiver.stats signal signal.symbols
      tool.simulate: code decode decode.guard decode.reference decode.symbols link signal signal.symbols
      tool.simulate.baseline: code decode decode.reference tool.simulate
      tool.simulate.report: decode tool.simulate
      tool.simulate.run: decode tool.simulate tool.simulate.baseline
      tool.simulate.study: code decode decode.guard tool.simulate tool.simulate.report tool.simulate.run
      tool.transmit: code decode frame io.read link signal.symbols
      cli: cli.config cli.process cli.receive cli.simulate cli.tools cli.transmit
      cli.config: cli.process
      cli.process:
      cli.receive: cli.config cli.process
      cli.simulate: cli.config
      cli.tools: cli.config cli.process
      cli.transmit: cli.config cli.process
      """;

  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("org.polarflip")
          .that(DescribedPredicate.describe("are the product's", ArchitectureTest::isInProduct));

  @Test
  void packagesKeepTheirArrows() {
    Set<String> strays = new TreeSet<>();
    for (JavaClass user : PRODUCT) {
      String from = shortPackage(user);
      Set<String> allowed = new TreeSet<>(List.of("", "util", from));
      ARROWS
          .lines()
          .filter(line -> line.startsWith(from + ": "))
          .forEach(line -> allowed.addAll(List.of(line.split(":? "))));
      user.getDirectDependenciesFromSelf().stream()
          .map(dependency -> dependency.getTargetClass().getBaseComponentType())
          .filter(
              used ->
                  used.getName().startsWith("org.polarflip.")
                      && (!from.startsWith("cli") || shortPackage(used).startsWith("cli"))
                      && !allowed.contains(shortPackage(used)))
          .forEach(used -> strays.add(user.getName() + " uses " + used.getName()));
    }
    assertEquals(Set.of(), strays);
  }

  @Test
  void noNameStandsForTwoClasses() {
    Set<String> names = new TreeSet<>();
    List<String> twice =
        PRODUCT.stream()
            .filter(JavaClass::isTopLevelClass)
            .map(JavaClass::getSimpleName)
            .filter(name -> !name.equals("package-info") && !names.add(name))
            .toList();
    assertEquals(List.of(), twice);
  }

  /** A supervisor between two decoders could forget to pass a question on. */
  @Test
  void onlyDecoderWrapperRelaysASupervisor() {
    List<String> supervisors =
        PRODUCT.stream()
            .filter(type -> type.isAssignableTo(Supervisor.class) && !type.isInterface())
            .filter(type -> !shortPackage(type).startsWith("receiver"))
            .map(JavaClass::getName)
            .toList();
    assertEquals(List.of(DecoderWrapper.class.getName() + "$Relay"), supervisors);
    JavaClass relay = PRODUCT.get(supervisors.get(0));
    assertEquals(
        List.of(),
        Arrays.stream(Supervisor.class.getMethods())
            .filter(
                asked -> relay.tryGetMethod(asked.getName(), asked.getParameterTypes()).isEmpty())
            .toList());
  }

  @Test
  void onlyTheCommandLineKnowsItsParser() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.polarflip.cli..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("picocli..")
        .check(PRODUCT);
  }

  @Test
  void onlyTheKernelsUseTheVectorApi() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.polarflip.decode.vector.kernel")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("jdk.incubator.vector")
        .check(PRODUCT);
  }

  @Test
  void onlyOnePackageKnowsJeroMqsInsides() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.polarflip.io.zmq.jeromq")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("zmq..")
        .check(PRODUCT);
  }

  /** What is public stays for good, so nothing becomes public by accident. */
  @Test
  void thePublicTypesAreThoseThatTheManualLists() throws IOException {
    String manual = Files.readString(Path.of("docs/library.md"));
    Set<String> listed = new TreeSet<>();
    manual
        .lines()
        .filter(line -> line.startsWith("| `org.polarflip"))
        .forEach(
            row -> {
              List<String> names =
                  Pattern.compile("`([\\w.]+)`")
                      .matcher(row)
                      .results()
                      .map(match -> match.group(1))
                      .toList();
              names.subList(1, names.size()).forEach(name -> listed.add(names.get(0) + "." + name));
            });
    Set<String> found = new TreeSet<>();
    for (JavaClass type : PRODUCT) {
      if (type.isTopLevelClass()
          && type.getModifiers().contains(JavaModifier.PUBLIC)
          && !type.isAnnotatedWith(Internal.class)
          && !type.getPackage().isAnnotatedWith(Internal.class)) {
        found.add(type.getName());
      }
    }
    assertEquals(listed, found);
  }

  private static boolean isInProduct(JavaClass type) {
    String file = type.getName().replaceAll("\\$.*", "").replace('.', '/') + ".java";
    return Files.exists(Path.of("src/main/java", file));
  }

  private static String shortPackage(JavaClass type) {
    return type.getPackageName().replaceFirst("^org\\.polarflip\\.?", "");
  }
}
