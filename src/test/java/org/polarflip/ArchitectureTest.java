package org.polarflip;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.polarflip.decode.DecoderWrapper;
import org.polarflip.decode.Supervisor;

class ArchitectureTest {
  /** What each package may use, beside itself and the root. The {@code cli} may use all others. */
  private static final Map<String, String> MAY_USE =
      Map.ofEntries(
          Map.entry("", ""),
          Map.entry("proto.v1", ""),
          Map.entry("code", ""),
          // The public engines and schemes are the doors to the packages below them.
          Map.entry("decode", "code decode.guard decode.plain decode.rescue"),
          Map.entry("decode.guard", "code decode"),
          Map.entry("decode.rescue", "code decode decode.guard"),
          Map.entry("decode.plain", "code decode decode.guard"),
          Map.entry("decode.vector", "code decode decode.guard decode.plain"),
          Map.entry("chain", "code decode decode.guard decode.rescue"),
          Map.entry("nr", "code decode decode.guard decode.plain chain decode.rescue"),
          Map.entry("frame", "code"),
          Map.entry("receiver", "code decode decode.guard frame"),
          Map.entry("gnuradio", "frame"),
          Map.entry("file", "code decode frame gnuradio receiver"),
          Map.entry("link", "chain code decode decode.guard decode.vector nr frame receiver file"),
          Map.entry("zmq", "decode frame gnuradio receiver file link proto.v1"),
          Map.entry("monitor", "decode receiver zmq proto.v1"),
          Map.entry("transmit", "code decode frame file"),
          Map.entry("probe", "code decode decode.guard decode.plain nr frame receiver file link"),
          Map.entry("lab", "code decode decode.guard decode.plain decode.vector nr link"),
          Map.entry("lab.baseline", "code decode decode.guard decode.plain lab"),
          Map.entry("lab.run", "code decode lab lab.baseline"),
          Map.entry("lab.report", "decode lab"),
          Map.entry("lab.study", "code decode decode.guard lab lab.run lab.report"),
          Map.entry("bench", "code decode decode.guard frame receiver zmq proto.v1"),
          Map.entry(
              "cli", "cli.process cli.config cli.receive cli.transmit cli.simulate cli.tools"),
          Map.entry("cli.process", ""),
          Map.entry("cli.config", "cli.process"),
          Map.entry("cli.receive", "cli.process cli.config"),
          Map.entry("cli.transmit", "cli.process cli.config"),
          Map.entry("cli.simulate", "cli.process cli.config"),
          Map.entry("cli.tools", "cli.process cli.config"));

  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .importPackages("org.polarflip")
          .that(DescribedPredicate.describe("are the product's", ArchitectureTest::isInProduct));

  @Test
  void packagesKeepTheirArrows() {
    Set<String> strays = new TreeSet<>();
    for (JavaClass user : PRODUCT) {
      String from = shortPackage(user);
      Set<String> allowed =
          Set.copyOf(List.of((" " + from + " " + MAY_USE.getOrDefault(from, "")).split(" ", -1)));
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
            .filter(type -> !shortPackage(type).equals("receiver"))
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
  void onlyTheFastEngineUsesTheVectorApi() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.polarflip.decode.vector")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("jdk.incubator.vector")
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
