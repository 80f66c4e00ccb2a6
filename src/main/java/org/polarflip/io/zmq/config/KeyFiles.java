package org.polarflip.io.zmq.config;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.polarflip.BadInputException;
import org.polarflip.util.TextFiles;

/**
 * Files of CURVE keys: ZeroMQ's certificates, as pyzmq and CZMQ also read and write them, and plain
 * lists. No message quotes a line, which might be a secret key.
 */
public final class KeyFiles {
  public static final String PUBLIC_SUFFIX = ".key";
  public static final String SECRET_SUFFIX = ".key_secret";

  private static final int VERSION = 1;
  private static final Pattern PROPERTY =
      Pattern.compile("([\\w-]+)\\s+=\\s*(?:\"([^\"]*)\"|'([^']*)'|(\\S*)).*");

  /** The keys in one file. */
  private record Keys(List<CurveKey> publicKeys, List<CurveKey> secretKeys) {}

  private KeyFiles() {}

  public static String publicText(CurveKey key) {
    return certificate("A public CURVE key. Give it to your peers.", key);
  }

  public static String secretText(CurveKey.Pair pair) {
    return certificate("A SECRET CURVE key. It never leaves this machine.", pair.publicKey())
        + "    secret-key = \""
        + pair.secretKey().z85()
        + "\"\n";
  }

  private static String certificate(String comment, CurveKey key) {
    return """
        # %s
        metadata
            polarflip-version = "%d"
        curve
            public-key = "%s"
        """
        .formatted(comment, VERSION, key.z85());
  }

  public static CurveKey.Pair pair(Path file) {
    Keys keys = read(file);
    if (keys.secretKeys().size() != 1 || keys.publicKeys().size() != 1) {
      throw new BadInputException(
          file
              + " does not hold one public and one secret key; give keygen's NAME"
              + SECRET_SUFFIX);
    }
    return new CurveKey.Pair(keys.publicKeys().get(0), keys.secretKeys().get(0));
  }

  public static CurveKey publicKey(Path file) {
    List<CurveKey> keys = read(file).publicKeys();
    if (keys.size() != 1) {
      throw new BadInputException(
          file + " holds " + keys.size() + " public keys; give the peer's NAME" + PUBLIC_SUFFIX);
    }
    return keys.get(0);
  }

  /** The public keys in a file, or in a folder's .key files. There is at least one. */
  public static List<CurveKey> publicKeys(Path path) {
    List<CurveKey> keys = new ArrayList<>();
    try (Stream<Path> files = Files.isDirectory(path) ? Files.list(path) : Stream.of(path)) {
      files
          .filter(file -> file.equals(path) || file.toString().endsWith(PUBLIC_SUFFIX))
          .forEach(file -> keys.addAll(read(file).publicKeys()));
    } catch (IOException e) {
      throw new BadInputException("cannot list the key folder " + path + "; check its rights", e);
    }
    if (keys.isEmpty()) {
      throw new BadInputException(
          path + " holds no public key, so nobody could connect; add a client's NAME.key");
    }
    return keys;
  }

  private static Keys read(Path file) {
    Keys keys = new Keys(new ArrayList<>(), new ArrayList<>());
    List<String> lines = TextFiles.read(file, "key file").lines().map(String::strip).toList();
    boolean certificate = lines.contains("curve");
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      String where = "line " + (i + 1) + " of " + file;
      Matcher property = PROPERTY.matcher(line);
      if (certificate && property.matches()) {
        readProperty(property, keys, where);
      } else if (!certificate && !line.isEmpty()) {
        // A key may itself start with #, but one that is commented out is a character too long.
        String word = line.split("\\s", 2)[0];
        if (CurveKey.isKey(word) ? !word.matches("#[-#=*]*") : !word.startsWith("#")) {
          keys.publicKeys().add(key(word, where));
        }
      }
    }
    return keys;
  }

  private static void readProperty(Matcher property, Keys keys, String where) {
    int group = property.group(2) != null ? 2 : property.group(3) != null ? 3 : 4;
    String value = property.group(group);
    String name = property.group(1);
    if (name.equals("public-key")) {
      keys.publicKeys().add(key(value, where));
    } else if (name.equals("secret-key")) {
      keys.secretKeys().add(key(value, where));
    } else if (name.equals("polarflip-version") && !value.equals(String.valueOf(VERSION))) {
      throw new BadInputException(
          where + " names a newer key format than version " + VERSION + "; update PolarFlip");
    }
  }

  private static CurveKey key(String text, String where) {
    if (!CurveKey.isKey(text)) {
      throw new BadInputException(
          where + " is not a CURVE key, which is 40 characters of Z85; copy it again, whole");
    }
    return CurveKey.of(text);
  }
}
