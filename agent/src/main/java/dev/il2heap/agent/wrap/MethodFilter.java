package dev.il2heap.agent.wrap;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Globs over {@code package.Class.name}: {@code *} is any text, dots too, and {@code ?} a letter.
 */
public final class MethodFilter {
  private final Pattern pattern;

  public MethodFilter(List<String> globs) {
    pattern =
        Pattern.compile(globs.stream().map(MethodFilter::regex).collect(Collectors.joining("|")));
  }

  private static String regex(String glob) {
    return Pattern.quote(glob).replaceAll("\\*+", "\\\\E.*\\\\Q").replace("?", "\\E.\\Q");
  }

  /** A method's name for users, from its class's name in either spelling. */
  static String nameOf(String owner, String method) {
    return owner.replace('/', '.') + "." + method;
  }

  boolean matches(String owner, String method) {
    return pattern.matcher(nameOf(owner, method)).matches();
  }

  /** False where the class's name alone rules out all its methods. */
  boolean mayMatchIn(String owner) {
    Matcher matcher = pattern.matcher(nameOf(owner, ""));
    return matcher.matches() || matcher.hitEnd();
  }
}
