package dev.tack.service.http;

import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Suggestions;
import dev.tack.mdp.Words;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.context.annotation.Configuration;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.config.annotation.ContentNegotiationConfigurer;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/**
 * Wires in the reading of bodies. Before a route does any work, it refuses query parameters that
 * the route does not have, and a client that would not accept its answer.
 */
@Configuration(proxyBeanMethods = false)
class WebConfiguration implements WebMvcConfigurer, HandlerInterceptor {
  private final Bodies bodies;
  private final Map<Method, List<String>> parameters = new ConcurrentHashMap<>();

  WebConfiguration(Bodies bodies) {
    this.bodies = bodies;
  }

  @Override
  public void addArgumentResolvers(List<HandlerMethodArgumentResolver> resolvers) {
    resolvers.add(bodies);
    resolvers.add(new QueryOptions());
  }

  @Override
  public void configureContentNegotiation(ContentNegotiationConfigurer configurer) {
    configurer.strategies(List.of(new Negotiation()));
  }

  @Override
  public void addInterceptors(InterceptorRegistry registry) {
    registry.addInterceptor(this).addPathPatterns("/api/**");
  }

  @Override
  public boolean preHandle(
      HttpServletRequest request, HttpServletResponse response, Object handler) {
    if (handler instanceof HandlerMethod route && !route.isVoid()) {
      Negotiation.requireAcceptable(request, route.hasMethodAnnotation(AlsoCsv.class));
    }
    if (handler instanceof HandlerMethod route && request.getQueryString() != null) {
      List<String> known = parameters.computeIfAbsent(route.getMethod(), QueryOptions::namesIn);
      for (String name : request.getParameterMap().keySet()) {
        if (!known.contains(name)) {
          throw new InvalidInputException(
              "The query parameter "
                  + Words.quote(name)
                  + " is unknown on this route. "
                  + Suggestions.advice(name, known));
        }
      }
    }
    return true;
  }
}
