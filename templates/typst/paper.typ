<% extends "questions.typ" %>
<% block after_part %>
<% for paragraph in asks[label] %>
#para[<< paragraph >>]
<% endfor %>
<% endblock %>
<% block ending %>
#exam-appendix
<% endblock %>
