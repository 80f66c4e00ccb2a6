package org.polarflip.testing;

import java.io.File;
import java.io.IOException;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.xml.sax.SAXException;

/** What {@code pom.xml} says. */
public final class Project {
  /** It is set there and nowhere else. */
  public static final String VERSION = version();

  private Project() {}

  private static String version() {
    try {
      return DocumentBuilderFactory.newInstance()
          .newDocumentBuilder()
          .parse(new File("pom.xml"))
          .getElementsByTagName("version")
          .item(0)
          .getTextContent();
    } catch (IOException | ParserConfigurationException | SAXException e) {
      throw new IllegalStateException(e);
    }
  }
}
