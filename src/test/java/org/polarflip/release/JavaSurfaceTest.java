package org.polarflip.release;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.ByteArrayOutputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.polarflip.Internal;

/** Compiles a type before and after a change, and asks whether that is a break. */
class JavaSurfaceTest {
  /**
   * The verdict, the type with {@code @@} where it changes, and what stands there before and after.
   */
  private static final String CHANGES =
      """
      break | @@ class A {} | public |
      break | @@ public class A {} | | @org.polarflip.Internal
      break | public @@ class A {} | | final
      break | public @@ class A {} | | abstract
      break | public @@ A {} | abstract class | interface
      break | public @@ interface A { final class B implements A {} } | | sealed
      break | public class A @@ {} | implements Cloneable |
      break | public class A extends @@ {} | RuntimeException | Exception
      break | public class A extends java.util.ArrayList<@@> {} | String | Long
      break | public class A<T @@> {} | | extends Number
      break | public class A { @@ } | public static class B {} |
      break | public class A { public @@ class B {} } | static |
      break | public class A { public static class B { @@ void f() {} } } | public |
      break | public class A { @@ } | | public A(int x) {}
      break | public class A { @@ A() {} } | public | protected
      break | public class A { public void @@() {} } | f | g
      break | public class A { @@ void f() {} } | public | protected
      break | public class A { @@ void f() {} } | protected |
      break | public class A { public @@ void f() {} } | | final
      break | public class A { public @@ void f() {} } | static |
      break | public class A { @@ public void f() {} } | | @org.polarflip.Internal
      break | public class A { public @@ f() { return 0; } } | int | long
      break | public class A { public void f(java.util.List<@@> x) {} } | String | Long
      break | public class A { public void f(int@@ x) {} } | ... | []
      break | public class A { public void f() @@ {} } | | throws Exception
      break | public class A { public void f() @@ {} } | throws java.io.IOException |
      break | public class A { public static final int X = @@; } | 1 | 2
      break | public class A { public @@ int x = 1; } | | final
      break | public enum A { X @@ } | , Y |
      break | public record A(int x @@) {} | | , int y
      break | public interface A { void f(); void g(); @@ } | | void h();
      break | public interface A { void f(); void g(); @@ } | | @org.polarflip.Internal void h();
      break | public interface A @@ { void f(); void g(); } | | extends Runnable
      break | public interface A { @@ } | default void f() {} | void f();
      break | public interface A { @@ } | void f(); | default void f() {}
      break | public abstract class A { @@ } | | protected abstract void f();
      break | public @interface A { @@ } | | int x();
      fine | public @interface A { @@ } | | int x() default 1;
      fine | public interface A { void f(); @@ } | | default void g() {}
      fine | public interface A { void f(); void g(); @@ } | void h(); | default void h() {}
      fine | public class A { @@ } | | public void f() {} public interface B { void g(); }
      fine | public @@ class A {} | final |
      fine | public class A @@ {} | | implements Cloneable
      fine | public enum A { X @@ } | | , Y
      fine | public class A { public void f() @@ {} } | | throws IllegalStateException
      fine | public class A { @@ } | @org.polarflip.Internal public void f() {} |
      fine | public class A { @@ } | public String toString() { return ""; } |
      fine | public class A @@ public void f() {} } | { | extends B {} class B {
      """;

  @TestFactory
  List<DynamicTest> tellsBreaksFromAdditions(@TempDir Path folder) throws Exception {
    List<String> changes = CHANGES.lines().toList();
    Path product =
        Path.of(Internal.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    List<String> javac =
        new ArrayList<>(List.of("-proc:none", "-d", folder.toString(), "-cp", product.toString()));
    for (int i = 0; i < 2 * changes.size(); i++) {
      String[] cells = changes.get(i / 2).split("\\|", -1);
      Path source = Files.createDirectory(folder.resolve("v" + i)).resolve("A.java");
      Files.writeString(
          source, "package org.polarflip.v" + i + ";" + cells[1].replace("@@", cells[2 + i % 2]));
      javac.add(source.toString());
    }
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    assertEquals(
        0,
        ToolProvider.getSystemJavaCompiler().run(null, null, errors, javac.toArray(String[]::new)),
        errors::toString);
    List<DynamicTest> tests = new ArrayList<>();
    try (URLClassLoader loader =
        new URLClassLoader(new URL[] {folder.toUri().toURL()}, Internal.class.getClassLoader())) {
      for (int i = 0; i < changes.size(); i++) {
        String change = changes.get(i);
        List<String> breaks = Facts.breaks(surface(loader, 2 * i), surface(loader, 2 * i + 1));
        tests.add(
            dynamicTest(
                change,
                () -> assertEquals(change.startsWith("fine"), breaks.isEmpty(), breaks::toString)));
      }
    }
    return tests;
  }

  private static Set<String> surface(ClassLoader loader, int version)
      throws ClassNotFoundException {
    String scope = "org.polarflip.v" + version + ".";
    return JavaSurface.of(List.of(loader.loadClass(scope + "A"))).stream()
        .map(fact -> fact.replace(scope, ""))
        .collect(Collectors.toSet());
  }
}
