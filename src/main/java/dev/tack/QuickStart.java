package dev.tack;

import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.hibernate.grammars.hql.HqlLexer;
import org.hibernate.grammars.hql.HqlParser;
import org.springframework.aot.AotDetector;
import org.springframework.boot.context.event.ApplicationEnvironmentPreparedEvent;
import org.springframework.context.ApplicationListener;
import org.springframework.core.SpringProperties;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.data.jpa.repository.query.DeclaredQuery;
import org.springframework.data.jpa.repository.query.QueryEnhancerFactories;
import org.springframework.util.ClassUtils;

/**
 * Shortens the start. The jar holds Spring's beans as the build worked them out, which saves
 * looking for them. That is right only under the settings of the build, so any setting that could
 * choose other beans brings back the ordinary start.
 */
final class QuickStart implements ApplicationListener<ApplicationEnvironmentPreparedEvent> {
  private static final String FROM_THE_BUILD = "dev.tack.Tack__ApplicationContextInitializer";

  /** As a property or as an environment variable. */
  private static final Pattern CHOOSES_BEANS =
      Pattern.compile(
          "(?i)(spring|springdoc|management|server)[._](?!(datasource[._](url|username|password)|application[._].*|port|address)$).*");

  @Override
  public void onApplicationEvent(ApplicationEnvironmentPreparedEvent event) {
    boolean asBuilt =
        event.getEnvironment().getPropertySources().stream()
            .filter(source -> !source.getName().contains("class path resource [application.yaml]"))
            .flatMap(
                source ->
                    source instanceof EnumerablePropertySource<?> listed
                        ? Stream.of(listed.getPropertyNames())
                        : Stream.empty())
            .noneMatch(CHOOSES_BEANS.asMatchPredicate());
    // Among loose classes, those of the last build may be out of date.
    boolean inJar = String.valueOf(Tack.class.getResource("Tack.class")).startsWith("jar:");
    if (asBuilt && inJar && ClassUtils.isPresent(FROM_THE_BUILD, null)) {
      SpringProperties.setFlag(AotDetector.AOT_ENABLED);
    }
    Thread warmUp =
        new Thread(
            () -> {
              CompilerDirectives.install();
              warmParsers();
            },
            "warm-up");
    warmUp.setDaemon(true);
    warmUp.start();
  }

  /**
   * Spring Data and Hibernate each take a second over their first query, which another core can do
   * meanwhile.
   */
  private static void warmParsers() {
    String query =
        "select new a.B(m.a, min(m.b)) from M m where not exists (select 1 from S s where s.a = m.a"
            + " and s.b in (0, 1) and s.c between :a and :b and s.d = 'x' and s.e = 1 +"
            + " coalesce((select max(c.a) from C c), -1)) order by m.a desc";
    var unused = QueryEnhancerFactories.hql().create(DeclaredQuery.jpqlQuery(query));
    HqlParser parser =
        new HqlParser(new CommonTokenStream(new HqlLexer(CharStreams.fromString(query))));
    parser.getInterpreter().setPredictionMode(PredictionMode.SLL);
    parser.statement();
  }
}
