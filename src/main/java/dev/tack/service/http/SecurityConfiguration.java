package dev.tack.service.http;

import static java.util.Objects.requireNonNullElse;

import jakarta.servlet.DispatcherType;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;
import org.springframework.security.web.firewall.HttpFirewall;
import org.springframework.security.web.firewall.StrictHttpFirewall;

/**
 * Bearer authentication for the API and the metrics. Health, the page and the API's description
 * hold no data, and stay open.
 */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(Access.class)
class SecurityConfiguration {
  private static final String BEARER = "Bearer ";

  /** Read as Latin-1, UTF-8 text in a header looks like control characters, which it is not. */
  @Bean
  HttpFirewall firewall() {
    StrictHttpFirewall firewall = new StrictHttpFirewall();
    firewall.setAllowedHeaderValues(
        value -> value.chars().allMatch(c -> c == '\t' || (c >= ' ' && c != 0x7f)));
    return firewall;
  }

  @Bean
  SecurityFilterChain filterChain(HttpSecurity http, Access access, ErrorAnswers problems) {
    AuthorizationManager<RequestAuthorizationContext> key =
        (authentication, context) -> {
          String header =
              requireNonNullElse(context.getRequest().getHeader(HttpHeaders.AUTHORIZATION), "");
          boolean bearer = header.regionMatches(true, 0, BEARER, 0, BEARER.length());
          return new AuthorizationDecision(
              !access.hasKey()
                  || (bearer && access.acceptsKey(header.substring(BEARER.length()).trim())));
        };
    return http.authorizeHttpRequests(
            requests ->
                requests
                    .dispatcherTypeMatchers(DispatcherType.ERROR)
                    .permitAll()
                    .requestMatchers("/api/**")
                    .access(key)
                    .requestMatchers(
                        "/",
                        "/index.html",
                        "/favicon.ico",
                        "/page/**",
                        "/webjars/**",
                        "/swagger-ui.html",
                        "/swagger-ui/**",
                        "/v3/api-docs*",
                        "/v3/api-docs/**",
                        "/actuator/health/**")
                    .permitAll()
                    .anyRequest()
                    .access(key))
        .exceptionHandling(
            failures ->
                failures.authenticationEntryPoint(
                    (request, response, failure) -> {
                      response.setHeader(HttpHeaders.WWW_AUTHENTICATE, BEARER.strip());
                      problems.write(
                          response,
                          HttpStatus.UNAUTHORIZED,
                          "The API key is missing or wrong. Send the header 'Authorization: Bearer"
                              + " <key>'.");
                    }))
        .headers(
            headers ->
                headers.contentSecurityPolicy(
                    policy ->
                        policy.policyDirectives(
                            "default-src 'self'; img-src 'self' data:; style-src 'self'"
                                + " 'unsafe-inline'; frame-ancestors 'none'")))
        // There is no cookie to ride on, and a foreign page cannot send the content types that the
        // API requires.
        .csrf(AbstractHttpConfigurer::disable)
        .sessionManagement(AbstractHttpConfigurer::disable)
        .requestCache(AbstractHttpConfigurer::disable)
        .logout(AbstractHttpConfigurer::disable)
        .build();
  }
}
