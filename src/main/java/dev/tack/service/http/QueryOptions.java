package dev.tack.service.http;

import dev.tack.io.text.Records;
import dev.tack.io.text.Unsplit;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.core.MethodParameter;
import org.springframework.core.convert.ConversionException;
import org.springframework.core.convert.support.DefaultConversionService;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.support.WebDataBinderFactory;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.method.annotation.MethodArgumentTypeMismatchException;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.method.support.ModelAndViewContainer;

/**
 * Binds a record of options from the query. Spring's own binding would split every list at its
 * commas.
 */
final class QueryOptions implements HandlerMethodArgumentResolver {
  /** The query parameters that a route has. */
  static List<String> namesIn(Method route) {
    return Arrays.stream(route.getParameters())
        .flatMap(
            one ->
                one.isAnnotationPresent(ParameterObject.class)
                    ? Records.parts(one.getType()).stream().map(RecordComponent::getName)
                    : Stream.of(one.getName())
                        .filter(name -> one.isAnnotationPresent(RequestParam.class)))
        .toList();
  }

  @Override
  public boolean supportsParameter(MethodParameter parameter) {
    return parameter.hasParameterAnnotation(ParameterObject.class);
  }

  @Override
  public Object resolveArgument(
      MethodParameter parameter,
      @Nullable ModelAndViewContainer container,
      NativeWebRequest request,
      @Nullable WebDataBinderFactory binders) {
    return Records.construct(
        parameter.getParameterType(),
        part -> {
          String[] given = request.getParameterValues(part.getName());
          if (given == null || part.isAnnotationPresent(Unsplit.class)) {
            return given == null ? null : List.of(given);
          }
          try {
            return DefaultConversionService.getSharedInstance()
                .convert(given.length == 1 ? given[0] : given, part.getType());
          } catch (ConversionException wrong) {
            throw new MethodArgumentTypeMismatchException(
                given[0], part.getType(), part.getName(), parameter, wrong);
          }
        });
  }
}
